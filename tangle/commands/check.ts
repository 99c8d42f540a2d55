import { collect, throwIfAny } from "../base/fault.js";
import { OutputFolder } from "../disk/output-folder.js";
import { snapshotForBook } from "../disk/snapshot.js";
import { checkFiles } from "../plan/check.js";
import { expectChunks } from "../read/expect-chunks.js";
import { loadProject } from "../read/load.js";
import { strictFaults } from "../read/strict.js";
import { checkBook } from "../steps/check-book.js";
import { say, warn } from "../terminal/report.js";
import { type BookOptions, wantedOf } from "./open-book.js";

export async function run(
  paths: readonly string[],
  options: BookOptions & { strict?: boolean },
): Promise<void> {
  const project = expectChunks(await loadProject(process.cwd(), paths));
  const isStrict = options.strict || project.settings.strict;
  if (!isStrict) warn(project.warnings);
  const { book, settings } = project;
  let faults = [
    ...strictFaults(isStrict ? project.warnings : []),
    ...checkBook(book, settings.steps),
  ];
  try {
    const wanted = await wantedOf(project, options);
    const snapshot = await snapshotForBook(new OutputFolder(project, options.out), wanted);
    faults = faults.concat(checkFiles(wanted, snapshot));
  } catch (error) {
    collect(error, faults);
  }
  throwIfAny(faults);
  say("the files match the chapters");
}
