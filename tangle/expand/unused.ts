import type { Fault } from "../base/fault.js";
import { nearest } from "../base/suggest.js";
import { type Book, type Definition, positionIn } from "../model/book.js";
import { Chunks, reachableFrom } from "./chunks.js";

/** The definitions that reach a file in a part. */
export function usedIn(book: Book, part: number): Definition[] {
  return reachableFrom(book.files, new Chunks(book, part)).flatMap((chunk) => chunk.definitions);
}

/** The parts in which each definition reaches a file. */
export function partsUsing(book: Book): Map<Definition, number[]> {
  const parts = new Map<Definition, number[]>();
  for (const part of book.parts) {
    for (const definition of usedIn(book, part)) {
      const known = parts.get(definition) ?? [];
      known.push(part);
      parts.set(definition, known);
    }
  }
  return parts;
}

/** Definitions that reach no file in any part: code that the book shows but nothing runs. */
export function findUnused(book: Book, isExcused = (_: Definition) => false): Fault[] {
  const used = partsUsing(book);
  const usedNames = new Set([...used.keys()].map(({ name }) => name));
  const roots = new Set(book.roots);
  const why = ({ name }: Definition): string => {
    if (usedNames.has(name)) return "it is replaced, or out of use, by the end of its part";
    if (!roots.has(name)) return "only unused chunks refer to it";
    const guess = nearest(name, usedNames);
    return `nothing refers to it${guess ? `; did you mean <<${guess}>>?` : ""}`;
  };
  return book.definitions
    .filter((definition) => !used.has(definition) && !isExcused(definition))
    .map((definition) => ({
      at: positionIn(definition),
      message: `<<${definition.name}>> reaches no file in any part: ${why(definition)}`,
    }));
}
