// All that a part puts on disk: the files that are tangled, and those that are copied.
import type { Position } from "../base/fault.js";
import { type Book, type Chapter, type CopySource, positionIn } from "../model/book.js";
import { copiesAt } from "./copies.js";
import { type OutputFile, tanglePart } from "./part.js";
import { outputPath } from "./paths.js";

export interface Output {
  readonly path: string;
  /** Bytes, for a copy. */
  readonly content: string | Buffer;
  readonly executable: boolean;
  /** The chapter that makes it, the place there, and its name as that place has it. */
  readonly chapter: Chapter;
  readonly at: Position;
  readonly label: string;
  /** The file that it is a copy of. */
  readonly source?: string;
}

export function outputsOf(
  book: Book,
  part: number,
  files: readonly OutputFile[] = tanglePart(book, part),
): Output[] {
  const tangled = files.map(({ path, text, executable, definition }): Output => {
    const { chapter, name } = definition;
    return {
      path,
      content: text,
      executable,
      chapter,
      at: positionIn(definition),
      label: `<<${name}>>`,
    };
  });
  const copied = copiesAt(book, part).map(({ name, source, chapter, at }): Output => {
    const { bytes, executable, path } = source;
    return {
      path: outputPath(name),
      content: bytes,
      executable,
      chapter,
      at,
      label: name,
      source: path,
    };
  });
  return [...tangled, ...copied];
}

/** The files that the book and its exercises make copies of. */
export function sourcesOf(book: Book): CopySource[] {
  const books = [book, ...book.exercises.map((exercise) => exercise.book)];
  return books.flatMap(({ copies }) => copies.flatMap(({ source }) => source ?? []));
}

/** The path of every output that any part has. */
export function pathsOf(book: Book | undefined): string[] {
  return book ? [...book.files, ...book.copies.map(({ name }) => name)].map(outputPath) : [];
}
