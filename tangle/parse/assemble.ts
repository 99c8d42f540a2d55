import type { Fault } from "../base/fault.js";
import { type Book, eachReference, isVerbatim, type Reference } from "../model/book.js";
import type { ParsedChapter } from "./chapter.js";
import { parseLine, parseVerbatimLine } from "./code-line.js";
import type { Unread } from "./definitions.js";

type Code = Pick<Book, "definitions" | "names" | "roots" | "files">;

const NO_CODE: Code = { definitions: [], names: new Map(), roots: [], files: [] };

/** Joins chapters, given in name order, into a book. It has no copies yet. */
export function assembleBook(unordered: readonly ParsedChapter[], faults: Fault[]): Book {
  const parsed = unordered.toSorted((a, b) => a.chapter.part - b.chapter.part);
  const chapters = parsed.map(({ chapter }) => chapter);
  const ofParts = parsed.filter(({ chapter }) => !chapter.exercise);
  const parts = [...new Set([0, ...ofParts.map(({ chapter }) => chapter.part)])];
  const code = addCode(
    NO_CODE,
    ofParts.flatMap(({ definitions }) => definitions),
  );
  const book = { ...code, chapters, parts, lastPart: parts.at(-1) ?? 0, copies: [], exercises: [] };

  const taken = new Map<string, string>();
  const exercises = parsed.flatMap(({ chapter, definitions }) => {
    if (!chapter.exercise) return [];
    const {
      exercise: { name, at },
      part,
    } = chapter;
    const twin = taken.get(name);
    taken.set(name, chapter.path);
    if (twin) faults.push({ at, message: `${twin} is the exercise ${name} too; rename one` });
    if (part > book.lastPart) {
      faults.push({
        at,
        message: `this exercise builds on part ${part}, but the last part is ${book.lastPart}`,
      });
    }
    const before = book.definitions.filter((definition) => definition.chapter.part <= part);
    const solved = addCode({ ...book, definitions: before }, definitions);
    const earlier = parts.filter((other) => other < part);
    return {
      name,
      chapter,
      book: { ...book, ...solved, parts: [...earlier, part], lastPart: part },
    };
  });
  return { ...book, exercises };
}

/** Numbers the new names and reads the new code. What was there is left as it is. */
function addCode(earlier: Code, definitions: readonly Unread[]): Code {
  const names = new Map(earlier.names);
  definitions.forEach((definition) => {
    definition.id = names.get(definition.name) ?? names.size;
    if (definition.id === names.size) names.set(definition.name, definition.id);
  });

  const isReferenced = new Uint8Array(names.size).fill(1, 0, earlier.names.size);
  for (const root of earlier.roots) isReferenced[names.get(root) ?? 0] = 0;
  const mark = ({ id }: Reference): void => {
    if (id !== undefined) isReferenced[id] = 1;
  };
  // It takes every name to tell a reference from a shift, so code is read last.
  definitions.forEach((definition) => {
    readCode(definition, names);
    eachReference(definition, mark);
  });
  const roots = [...names.keys()].filter((_, id) => !isReferenced[id]);
  const files = roots.filter((name) => name !== "*" && !/\s/.test(name));
  return { definitions: earlier.definitions.concat(definitions), names, roots, files };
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
