import { type Book, type Definition, eachReference, isVerbatim } from "../model/book.js";
import type { ParsedChapter } from "./chapter.js";
import { parseLine, parseVerbatimLine } from "./code-line.js";

/** Joins chapters, given in name order, into a book. */
export function assembleBook(unordered: readonly ParsedChapter[]): Book {
  const parsed = unordered.toSorted((a, b) => a.chapter.part - b.chapter.part);
  const chapters = parsed.map(({ chapter }) => chapter);
  const outlines = parsed.flatMap(({ outlines }) => outlines);
  // It takes every name to tell a reference from a shift, so code is read last.
  const names = new Set(outlines.map(({ name }) => name));
  const definitions = outlines.map(({ name, operator, chapter, block, row, end }): Definition => {
    const typed = block.lines.slice(row + 1, end);
    const code = isVerbatim(block)
      ? typed.map((line) => parseVerbatimLine(line, names))
      : typed.map((line) => parseLine(line, chapter.syntax, names));
    return { name, operator, chapter, block, row, code };
  });

  const unreferenced = new Set(names);
  for (const definition of definitions) {
    eachReference(definition, ({ name }) => unreferenced.delete(name));
  }
  const roots = [...unreferenced];
  const files = roots.filter((name) => name !== "*" && !/\s/.test(name));
  const parts = [...new Set([0, ...chapters.map((chapter) => chapter.part)])];
  return { chapters, definitions, parts, lastPart: parts.at(-1) ?? 0, names, roots, files };
}
