import type { Fault } from "../fault.js";
import { type Book, type Piece, positionIn } from "../model.js";
import { fileNames } from "../parse/book.js";
import { nearest } from "../suggest.js";
import { chunksOfPart, reachableFrom } from "./chunks.js";

/** Definitions that reach no file in any part: code that the book shows but nothing runs. */
export function findUnused(book: Book): Fault[] {
  const files = fileNames(book);
  const used = new Set<Piece>();
  const usedNames = new Set<string>();
  for (const part of book.parts) {
    for (const chunk of reachableFrom(files, chunksOfPart(book, part))) {
      usedNames.add(chunk.name);
      for (const piece of chunk.pieces) used.add(piece);
    }
  }
  const roots = new Set(book.roots);
  const why = ({ name }: Piece): string => {
    if (usedNames.has(name)) return "it is replaced, or out of use, by the end of its part";
    if (!roots.has(name)) return "only unused chunks refer to it";
    const guess = nearest(name, usedNames);
    return `nothing refers to it${guess ? `; did you mean <<${guess}>>?` : ""}`;
  };
  return book.pieces
    .filter((piece) => !used.has(piece))
    .map((piece) => ({
      at: positionIn(piece),
      message: `<<${piece.name}>> reaches no file in any part: ${why(piece)}`,
    }));
}
