import { tangleChunk } from "../expand/part.js";
import { type BookOptions, openBook, select } from "./open-book.js";

export async function run(
  names: readonly string[],
  paths: readonly string[],
  options: BookOptions,
): Promise<void> {
  const { project } = await openBook(paths, options);
  const { view, part } = await select(project, options);
  const texts = names.map((name) => tangleChunk(view, part, name));
  for (const text of texts) process.stdout.write(text);
}
