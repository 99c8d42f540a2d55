import type { Book, Chapter, Piece, Reference } from "../model.js";
import { parseCode } from "./code-line.js";

/** Joins chapters, given in name order, into a book. */
export function assembleBook(unordered: readonly Chapter[]): Book {
  const chapters = unordered.toSorted((a, b) => a.part - b.part);
  const pieces: Piece[] = [];
  const names = new Set<string>();
  for (const { definitions } of chapters) {
    for (const piece of definitions) {
      pieces.push(piece);
      names.add(piece.name);
    }
  }
  const roots = new Set(names);
  const strike = ({ name }: Reference): void => void roots.delete(name);
  for (const piece of pieces) {
    piece.stretches = parseCode(piece.text, piece.source.syntax, names);
    eachReference(piece, strike);
  }
  const parts = [...new Set([0, ...chapters.map((chapter) => chapter.part)])];
  return { chapters, pieces, parts, lastPart: parts.at(-1) ?? 0, names, roots: [...roots] };
}

export function eachReference({ stretches }: Piece, visit: (reference: Reference) => void): void {
  for (const stretch of stretches)
    if (typeof stretch !== "string") stretch.references.forEach(visit);
}

/** The roots that are written to disk. */
export function fileNames(book: Book): string[] {
  return book.roots.filter((name) => name !== "*" && !/\s/.test(name));
}
