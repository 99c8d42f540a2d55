import type { Book, Copy } from "../model/book.js";
import { outputPath } from "./paths.js";

/** The copies that are in force at a part. */
export function copiesAt(book: Book, part: number): Required<Copy>[] {
  const inForce = new Map<string, Required<Copy>>();
  for (const { source, ...copy } of book.copies) {
    if (copy.chapter.part > part) break;
    if (source) inForce.set(outputPath(copy.name), { ...copy, source });
    else inForce.delete(outputPath(copy.name));
  }
  return [...inForce.values()];
}
