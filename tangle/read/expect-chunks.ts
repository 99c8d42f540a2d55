import { noChunksWarning } from "../lint/chunkless.js";
import type { Project } from "./load.js";

/** Adds a warning if there is nothing to tangle. Such a book can still be woven or verified. */
export function expectChunks(project: Project): Project {
  const { book, warnings } = project;
  // A header that was not read is the better account of why there are none.
  if (
    book.names.size + book.copies.length > 0 ||
    warnings.some(({ message }) => message.startsWith("<<"))
  ) {
    return project;
  }
  return { ...project, warnings: [noChunksWarning(book), ...warnings] };
}
