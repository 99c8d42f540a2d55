import type { Book, Chapter, Piece, Reference } from "../model.js";
import { parseCode } from "./code-line.js";

/** Joins chapters, given in name order, into a book. */
export function assembleBook(unordered: readonly Chapter[]): Book {
  const chapters = unordered.toSorted((a, b) => a.part - b.part);
  const pieces: Piece[] = [];
  const names = new Map<string, number>();
  const add = (piece: Piece): void => {
    pieces.push(piece);
    piece.id = names.get(piece.name) ?? names.size;
    if (piece.id === names.size) names.set(piece.name, piece.id);
  };
  for (const { definitions } of chapters) definitions.forEach(add);

  const isReferenced = new Uint8Array(names.size);
  const mark = ({ id }: Reference): void => {
    if (id !== undefined) isReferenced[id] = 1;
  };
  pieces.forEach((piece) => {
    piece.stretches = parseCode(piece.text, piece.source.syntax, names);
    eachReference(piece, mark);
  });
  const roots = [...names.keys()].filter((_, id) => !isReferenced[id]);
  const files = roots.filter((name) => name !== "*" && !/\s/.test(name));
  const parts = [...new Set([0, ...chapters.map((chapter) => chapter.part)])];
  return { chapters, pieces, parts, lastPart: parts.at(-1) ?? 0, names, roots, files };
}

export function eachReference({ stretches }: Piece, visit: (reference: Reference) => void): void {
  for (const stretch of stretches)
    if (typeof stretch !== "string") stretch.references.forEach(visit);
}
