import { throwIfAny } from "../base/fault.js";
import { checkProject } from "../plan/check.js";
import { say } from "../terminal/report.js";
import { type BookOptions, openBook } from "./open-book.js";

export async function run(paths: readonly string[], options: BookOptions): Promise<void> {
  const { project, part } = await openBook(paths, options);
  throwIfAny(await checkProject(project, part, options.out));
  say("the files match the chapters");
}
