import { type Book, eachReference, isVerbatim, type Reference } from "../model/book.js";
import type { ParsedChapter } from "./chapter.js";
import { parseLine, parseVerbatimLine } from "./code-line.js";
import type { Unread } from "./definitions.js";

/** Joins chapters, given in name order, into a book. */
export function assembleBook(unordered: readonly ParsedChapter[]): Book {
  const parsed = unordered.toSorted((a, b) => a.chapter.part - b.chapter.part);
  const chapters = parsed.map(({ chapter }) => chapter);
  const definitions = parsed.flatMap(({ definitions }) => definitions);
  const names = new Map<string, number>();
  definitions.forEach((definition) => {
    definition.id = names.get(definition.name) ?? names.size;
    if (definition.id === names.size) names.set(definition.name, definition.id);
  });

  // It takes every name to tell a reference from a shift, so code is read last.
  const isReferenced = new Uint8Array(names.size);
  const mark = ({ id }: Reference): void => {
    if (id !== undefined) isReferenced[id] = 1;
  };
  definitions.forEach((definition) => {
    readCode(definition, names);
    eachReference(definition, mark);
  });
  const roots = [...names.keys()].filter((_, id) => !isReferenced[id]);
  const files = roots.filter((name) => name !== "*" && !/\s/.test(name));
  const parts = [...new Set([0, ...chapters.map((chapter) => chapter.part)])];
  return {
    chapters,
    definitions,
    parts,
    lastPart: parts.at(-1) ?? 0,
    names,
    roots,
    files,
    copies: [],
  };
}

function readCode({ code, block, chapter }: Unread, names: Book["names"]): void {
  const verbatim = isVerbatim(block);
  for (let index = 0; index < code.length; index++) {
    const line = code[index] as string;
    code[index] = verbatim
      ? parseVerbatimLine(line, names)
      : parseLine(line, chapter.syntax, names);
  }
}
