import { collect, throwIfAny } from "../base/fault.js";
import { OutputFolder } from "../disk/output-folder.js";
import { snapshotForBook } from "../disk/snapshot.js";
import { faultsOfPart } from "../expand/part.js";
import { findUnused } from "../expand/unused.js";
import { checkFiles } from "../plan/check.js";
import { expectChunks } from "../read/expect-chunks.js";
import { choosePart, loadProject } from "../read/load.js";
import { strictFaults } from "../read/strict.js";
import { say, warn } from "../terminal/report.js";
import { type BookOptions, wantedOf } from "./open-book.js";

export async function run(
  paths: readonly string[],
  options: BookOptions & { strict?: boolean },
): Promise<void> {
  const project = expectChunks(await loadProject(process.cwd(), paths));
  const isStrict = options.strict || project.settings.strict;
  if (!isStrict) warn(project.warnings);
  const part = choosePart(project, options.part);
  const { book } = project;
  // Part 0 may be a mere frame for part 1 to fill in; only tags need it to stand alone.
  const others = book.parts.filter((other) => other > 0 && other !== part);
  let faults = [
    ...strictFaults(isStrict ? project.warnings : []),
    ...others.flatMap((other) => faultsOfPart(book, other)),
    ...findUnused(book),
  ];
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
