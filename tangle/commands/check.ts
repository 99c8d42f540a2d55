import { throwIfAny } from "../base/fault.js";
import { checkProject } from "../plan/check.js";
import { expectChunks } from "../read/expect-chunks.js";
import { choosePart, loadProject } from "../read/load.js";
import { strictFaults } from "../read/strict.js";
import { say, warn } from "../terminal/report.js";
import type { BookOptions } from "./open-book.js";

export async function run(
  paths: readonly string[],
  options: BookOptions & { strict?: boolean },
): Promise<void> {
  const project = expectChunks(await loadProject(process.cwd(), paths));
  const isStrict = options.strict || project.settings.strict;
  if (!isStrict) warn(project.warnings);
  const faults = await checkProject(project, choosePart(project, options.part), options.out);
  throwIfAny([...strictFaults(isStrict ? project.warnings : []), ...faults]);
  say("the files match the chapters");
}
