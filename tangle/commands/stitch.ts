import { decode } from "../base/decode.js";
import { wholeDiff } from "../base/diff.js";
import { formatPosition } from "../base/fault.js";
import { readChapters, snapshotForStitch } from "../disk/snapshot.js";
import { transact } from "../disk/transaction.js";
import { partsUsing } from "../expand/unused.js";
import { type Book, type Definition, positionIn } from "../model/book.js";
import { planAdoption, planChapters } from "../plan/chapters.js";
import type { Project } from "../read/load.js";
import { type Edits, findEdits } from "../stitch/find-edits.js";
import { stitch } from "../stitch/stitch.js";
import { count, say, warn } from "../terminal/report.js";
import { type BookOptions, openBook, select } from "./open-book.js";
import { openFolder } from "./open-folder.js";

export interface StitchOptions extends BookOptions {
  readonly force?: boolean;
  readonly dryRun?: boolean;
}

export async function run(paths: readonly string[], options: StitchOptions): Promise<void> {
  const { project } = await openBook(paths, { ...options, needsChunks: true });
  const scope = { command: "tangle stitch", cwd: project.cwd, out: options.out };
  const makePlan = () => planStitch(project, options);
  const { part, edits, stitched } = await (options.dryRun ? makePlan() : transact(scope, makePlan));

  sayWhatIsLeft(edits);
  if (!stitched) return say("no file has edits to stitch");
  if (options.dryRun) showChanges(project.book, stitched.chapters);
  const users = partsUsing(project.book);
  for (const definition of stitched.definitions) {
    const others = users.get(definition)?.filter((other) => other !== part && other > 0) ?? [];
    const stops = stitched.overriding.has(definition)
      ? "; this patch removes an edited line, so see if it needs the edit too"
      : "";
    say(describe(definition, others, options.dryRun ? "would change" : "changed") + stops);
  }
  const verb = options.dryRun ? "would stitch" : "stitched";
  say(
    `${verb} ${count(edits.edited.size, "file")} into ${count(stitched.chapters.size, "chapter")}`,
  );
}

export function sayWhatIsLeft({ warnings, restored }: Edits): void {
  warn(warnings);
  for (const notice of restored) say(notice);
}

export function showChanges(book: Book, chapters: ReadonlyMap<string, Buffer>): void {
  for (const { path, text } of book.chapters) {
    const bytes = chapters.get(path);
    if (bytes) say(wholeDiff(text, decode(bytes, path), [path, path]).replace(/\n$/, ""));
  }
}

async function planStitch(project: Project, options: StitchOptions) {
  const { out, wanted, last } = await openFolder(project, options);
  const { part, files } = wanted;
  const viewOf = async (book: Book) => (await select({ ...project, book }, wanted)).view;
  const snapshot = await snapshotForStitch(out, wanted);
  const edits = findEdits(wanted, snapshot, { last, force: options.force });
  if (edits.edited.size === 0) return { changes: [], part, edits };

  const chapters = readChapters(project);
  const shown = (path: string) => out.shown(path);
  const stitched = await stitch({ project, part, files, chapters, shown, viewOf }, edits.edited);
  const editedPaths = new Set([...edits.edited.keys()].map(({ path }) => path));
  const adopted = stitched.files.filter(({ path }) => editedPaths.has(path));
  const plans = [
    planChapters(stitched.chapters, chapters),
    planAdoption(adopted, wanted, snapshot),
  ];
  const [changes, keep] = [
    plans.flatMap((plan) => plan.changes),
    plans.flatMap((plan) => plan.keep),
  ];
  return { changes, keep: stitched.chapters.size > 0 ? keep : [], part, edits, stitched };
}

function describe(definition: Definition, sharers: readonly number[], verb: string): string {
  const note =
    sharers.length > 0
      ? `, shared with part${sharers.length > 1 ? "s" : ""} ${sharers.join(", ")}`
      : "";
  return `${formatPosition(positionIn(definition))}: ${verb} <<${definition.name}>>${note}`;
}
