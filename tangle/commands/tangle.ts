import { resolve } from "node:path";
import { OutputFolder } from "../disk/output-folder.js";
import { snapshotForBook } from "../disk/snapshot.js";
import { transact } from "../disk/transaction.js";
import type { Wanted } from "../plan/snapshot.js";
import { planTangle } from "../plan/tangle.js";
import { tuneForOneRun } from "../terminal/engine.js";
import { count, droppedNote, say } from "../terminal/report.js";
import { type BookOptions, openBook, wantedOf } from "./open-book.js";

export interface TangleOptions extends BookOptions {
  readonly force?: boolean;
  readonly watch?: boolean;
}

export async function run(paths: readonly string[], options: TangleOptions): Promise<void> {
  if (!options.watch) {
    tuneForOneRun();
    return build(paths, options);
  }
  const outputs = new Set<string>();
  const { watch } = await import("../terminal/watch.js");
  await watch(paths, (seen) => build(paths, options, outputs, seen), outputs);
}

async function build(
  paths: readonly string[],
  options: TangleOptions,
  watched?: Set<string>,
  seen?: () => void,
) {
  const { project } = await openBook(paths, { ...options, needsChunks: true });
  const wanted = await wantedOf(project, options);
  const isAsked = (options.part ?? options.exercise ?? options.through) !== undefined;
  const consent = { force: options.force, part: isAsked ? wanted.part : undefined };
  // The outputs are watched even if they cannot be written: undoing a hand edit frees the run.
  for (const { path } of wanted.outputs) watched?.add(resolve(options.out ?? ".", path));
  for (const { source } of wanted.outputs) if (source) watched?.add(resolve(source));

  const scope = { command: "tangle --force", cwd: project.cwd, out: options.out };
  const { changes, keep = [] } = await transact(scope, async () => {
    const snapshot = await snapshotForBook(new OutputFolder(project, options.out), wanted);
    return planTangle(wanted, snapshot, consent);
  });
  seen?.();
  const lines = changes
    .filter(({ isNote }) => !isNote)
    .map(({ after, shown }) => `${after === undefined ? "removed" : "wrote"} ${shown}`);
  const total = `${labelOf(wanted)}${count(wanted.outputs.length, "file")}, ${lines.length} changed`;
  say([...lines, ...(keep.length > 0 ? [droppedNote(keep.length)] : []), total].join("\n"));
}

function labelOf({ book, part, exercise, through }: Wanted): string {
  if (through !== undefined) return `through ${through}: `;
  if (exercise !== undefined) return `exercise ${exercise}: `;
  return book.lastPart > 0 ? `part ${part}: ` : "";
}
