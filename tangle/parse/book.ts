import type { Book, Chapter, Piece, Reference } from "../model.js";
import { parseCodeLine } from "./code-line.js";

/** Joins chapters, given in name order, into a book. */
export function assembleBook(unordered: readonly Chapter[]): Book {
  const chapters = unordered.toSorted((a, b) => a.part - b.part);
  const names = new Set<string>();
  for (const chapter of chapters) for (const { name } of chapter.definitions) names.add(name);

  const pieces: Piece[] = [];
  const referenced = new Set<string>();
  for (const { definitions, part, syntax } of chapters) {
    for (const { name, operator, source, block, header, code } of definitions) {
      const lines = code.map((line) => parseCodeLine(line, syntax, names));
      const piece = { name, operator, source, block, header, code, part, lines };
      pieces.push(piece);
      eachReference(piece, (reference) => referenced.add(reference.name));
    }
  }
  const parts = [...new Set([0, ...chapters.map((chapter) => chapter.part)])];
  const roots = [...names].filter((name) => !referenced.has(name));
  return { chapters, pieces, parts, lastPart: parts.at(-1) ?? 0, names, roots };
}

export function eachReference(
  { lines }: Piece,
  visit: (reference: Reference, index: number) => void,
): void {
  lines.forEach((line, index) => {
    if (typeof line !== "string") for (const reference of line.references) visit(reference, index);
  });
}

/** The roots that are written to disk. */
export function fileNames(book: Book): string[] {
  return book.roots.filter((name) => name !== "*" && !/\s/.test(name));
}
