import { OutputFolder } from "../disk/output-folder.js";
import { readStateFile } from "../disk/snapshot.js";
import { nearerPart } from "../locate/nearer-part.js";
import type { Wanted } from "../plan/snapshot.js";
import { parseState } from "../plan/state.js";
import { choosePart, type Project } from "../read/load.js";
import { type BookOptions, wantedOf } from "./open-book.js";

/**
 * The output folder, and the part that its files were tangled from. After `tangle --part 1` the
 * state knows best, and after `git checkout part-1` book.yml does.
 */
export function openFolder(
  project: Project,
  options: BookOptions,
): { out: OutputFolder; wanted: Wanted } {
  const out = new OutputFolder(project, options.out);
  const usual = choosePart(project, options.part);
  const last = options.part ?? parseState(readStateFile(out.root).file?.bytes)?.part ?? usual;
  const part = nearerPart(project.book, last, usual, (path) => out.textAt(path));
  return { out, wanted: wantedOf(project, part) };
}
