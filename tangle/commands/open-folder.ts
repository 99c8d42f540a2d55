import { TangleError } from "../base/fault.js";
import { OutputFolder } from "../disk/output-folder.js";
import { readStateFile } from "../disk/snapshot.js";
import { isNearer } from "../locate/nearer.js";
import type { Wanted } from "../plan/snapshot.js";
import { parseState } from "../plan/state.js";
import type { Project } from "../read/load.js";
import { type BookOptions, wantedOf } from "./open-book.js";

export interface Folder {
  readonly out: OutputFolder;
  /** What its files are taken to be from. */
  readonly wanted: Wanted;
  /** What the state says that they were tangled from. */
  readonly last: Wanted;
}

/**
 * After `tangle --part 1` the state knows best what the files are from, and after
 * `git checkout part-1` book.yml does, so we take whichever is nearer the disk.
 */
export async function openFolder(project: Project, options: BookOptions): Promise<Folder> {
  const out = new OutputFolder(project, options.out);
  const usual = await wantedOf(project, options);
  const state = parseState(readStateFile(out.root).file?.bytes);
  if (
    !state ||
    (state.part === usual.part && state.exercise === usual.exercise && !state.through)
  ) {
    return { out, wanted: usual, last: usual };
  }
  const last = await wantedOf(project, state).catch((error: unknown) => {
    // The book has changed since, and no longer has that.
    if (error instanceof TangleError) return usual;
    throw error;
  });
  const isAsked = (options.part ?? options.exercise) !== undefined;
  const isLast = !isAsked && isNearer(last.files, usual.files, (path) => out.textAt(path));
  return { out, wanted: isLast ? last : usual, last };
}
