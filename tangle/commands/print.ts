import { tangleChunk } from "../expand/part.js";
import { type BookOptions, openBook } from "./open-book.js";

export async function run(
  names: readonly string[],
  paths: readonly string[],
  options: BookOptions,
): Promise<void> {
  const { project, part } = await openBook(paths, options);
  const texts = names.map((name) => tangleChunk(project.book, part, name));
  for (const text of texts) process.stdout.write(text);
}
