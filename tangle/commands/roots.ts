import { say } from "../terminal/report.js";
import { openBook } from "./open-book.js";

export async function run(paths: readonly string[]): Promise<void> {
  const { project } = await openBook(paths, {});
  for (const name of project.book.roots) say(name);
}
