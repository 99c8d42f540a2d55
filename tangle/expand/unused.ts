import type { Fault } from "../fault.js";
import { type Book, type Piece, positionIn } from "../model.js";
import { nearest } from "../suggest.js";
import { Chunks, reachableFrom } from "./chunks.js";

/** The parts in which each definition reaches a file. */
export function partsUsing(book: Book): Map<Piece, number[]> {
  const parts = new Map<Piece, number[]>();
  for (const part of book.parts) {
    for (const chunk of reachableFrom(book.files, new Chunks(book, part))) {
      for (const piece of chunk.pieces) parts.set(piece, [...(parts.get(piece) ?? []), part]);
    }
  }
  return parts;
}

/** Definitions that reach no file in any part: code that the book shows but nothing runs. */
export function findUnused(book: Book): Fault[] {
  const used = partsUsing(book);
  const usedNames = new Set([...used.keys()].map(({ name }) => name));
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
