import { pathsOf } from "../expand/outputs.js";
import type { WhoseText } from "./ownership.js";
import type { BookSnapshot, Wanted } from "./snapshot.js";

/**
 * Files on disk that were once this book's output and are not in this part. They are known from
 * the book's other parts, from the state, and, where the state cannot tell, from the book at HEAD.
 */
export function findLeftOvers(
  { book, outputs }: Wanted,
  { entries, state, remembered, head }: BookSnapshot,
  whose: WhoseText,
): string[] {
  const current = new Set(outputs.map(({ path }) => path));
  const isLeft = (path: string): boolean => !current.has(path) && Boolean(entries.get(path)?.file);
  const named = new Set(pathsOf(book));
  const found = [...new Set([...named, ...remembered])].filter(isLeft);
  const isDoubtful = (path: string): boolean => !named.has(path) && whose(path).is !== "tangler";
  if (!head || (state && !found.some(isDoubtful))) return found;

  // A committed file that no book names has been taken over by hand, as on another branch.
  const kept = found.filter((path) => !isDoubtful(path) || !head.files.has(path));
  return [...new Set([...kept, ...pathsOf(head.book).filter(isLeft)])];
}
