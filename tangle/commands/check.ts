import { collect, throwIfAny } from "../base/fault.js";
import { OutputFolder } from "../disk/output-folder.js";
import { snapshotForBook } from "../disk/snapshot.js";
import { faultsOfPart } from "../expand/part.js";
import { findUnused } from "../expand/unused.js";
import { checkFiles } from "../plan/check.js";
import { say } from "../terminal/report.js";
import { type BookOptions, openBook, wantedOf } from "./open-book.js";

export async function run(paths: readonly string[], options: BookOptions): Promise<void> {
  const { project, part } = await openBook(paths, options);
  const { book } = project;
  // Part 0 may be a mere frame for part 1 to fill in; only tags need it to stand alone.
  const others = book.parts.filter((other) => other > 0 && other !== part);
  let faults = [...others.flatMap((other) => faultsOfPart(book, other)), ...findUnused(book)];
  try {
    const wanted = wantedOf(project, part);
    const snapshot = await snapshotForBook(new OutputFolder(project, options.out), wanted);
    faults = faults.concat(checkFiles(wanted, snapshot));
  } catch (error) {
    collect(error, faults);
  }
  throwIfAny(faults);
  say("the files match the chapters");
}
