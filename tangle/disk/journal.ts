// `.tangle/undo/N/` holds one run: a plain copy of each kept text, and `run.json` to describe them.
import { existsSync, lstatSync, mkdirSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { STATE_FOLDER } from "../expand/paths.js";
import { isLink, type Kept } from "../plan/change.js";
import { discard, removeIfEmpty } from "./state-folder.js";

export const UNDO_FOLDER = `${STATE_FOLDER}/undo`;
export const RECORD_FILE = "run.json";
export const RECORD_VERSION = 1;
const MOST_RUNS = 20;

/** What `run.json` holds. Paths are from the project's folder, so that it may move. */
export interface RunRecord {
  readonly version: number;
  readonly command: string;
  readonly root: string;
  /** From `root`. */
  readonly ledger: string;
  readonly kept: readonly (Omit<Kept, "before"> & { readonly link?: string })[];
}

/** The numbers of the runs that can be undone, oldest first. */
export function listRuns(project: string): number[] {
  return listFolders(project).filter((run) =>
    existsSync(join(project, UNDO_FOLDER, String(run), RECORD_FILE)),
  );
}

function listFolders(project: string): number[] {
  const folder = join(project, UNDO_FOLDER);
  const names = existsSync(folder) && lstatSync(folder).isDirectory() ? readdirSync(folder) : [];
  return names
    .filter((name) => /^[1-9]\d*$/.test(name))
    .map(Number)
    .sort((a, b) => a - b);
}

/** One run's place in the journal. The project's folder must be locked. */
export class Journal {
  private added?: string;

  constructor(
    private readonly project: string,
    private readonly run: Pick<RunRecord, "command" | "root" | "ledger">,
  ) {}

  add(keep: readonly Kept[]): void {
    const { project, run } = this;
    const runs = join(project, UNDO_FOLDER);
    if (lstatSync(runs, { throwIfNoEntry: false })?.isDirectory() === false) discard(runs);
    const folder = join(runs, String((listFolders(project).at(-1) ?? 0) + 1));
    this.added = folder;
    // What was private stays so.
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const kept = keep.map(({ before, target, ...rest }, index) => {
      writeFileSync(join(folder, String(index)), isLink(before) ? before.link : before);
      const link = isLink(before) ? before.link : undefined;
      return { ...rest, target: relative(project, target), link };
    });
    const { command, ledger } = run;
    const root = relative(project, run.root);
    const record: RunRecord = { version: RECORD_VERSION, command, root, ledger, kept };
    // Last, and in one step: without it, the folder is no run.
    writeFileSync(join(folder, "draft"), `${JSON.stringify(record, undefined, 2)}\n`);
    renameSync(join(folder, "draft"), join(folder, RECORD_FILE));
  }

  /** For a run that stopped before it changed anything. */
  withdraw(): void {
    if (!this.added) return;
    discard(this.added);
    removeIfEmpty(join(this.project, UNDO_FOLDER));
  }

  /** Drops the oldest runs, and what is left of any that was killed or undone. */
  prune(): void {
    const kept = new Set(listRuns(this.project).slice(-MOST_RUNS));
    for (const run of listFolders(this.project)) {
      if (!kept.has(run)) discard(join(this.project, UNDO_FOLDER, String(run)));
    }
  }
}
