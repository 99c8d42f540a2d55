import { type Book, type Definition, eachReference } from "../model/book.js";

/** All that a name stands for in one part. The linker fills in the size that it will expand to. */
export class Chunk {
  linking: "not begun" | "begun" | "done" = "not begun";
  lineCount = 0;
  bytes = 0;
  /** Lines after the first that have text. Each one takes padding when the chunk is used. */
  paddedLines = 0;
  lastLineBytes = 0;
  depth = 0;
  useCount = 0;

  constructor(readonly definitions: [Definition, ...Definition[]]) {}

  get name(): string {
    return this.definitions[0].name;
  }
}

/** The chunks of one part by name, in order of first definition. */
export type Chunks = ReadonlyMap<string, Chunk>;

/** Applies the appends and replacements of the shared chapters and of parts 1 to `part`. */
export function chunksOf(book: Book, part: number): Chunks {
  const chunks = new Map<string, Chunk>();
  for (const definition of book.definitions) {
    if (definition.chapter.part > part) break;
    const chunk = definition.operator === ":=" ? undefined : chunks.get(definition.name);
    if (chunk) chunk.definitions.push(definition);
    else chunks.set(definition.name, new Chunk([definition]));
  }
  return chunks;
}

/** A file whose chunk was replaced with nothing is gone, not empty. */
export function isRemoved({ definitions }: Chunk): boolean {
  return (
    definitions[0].operator === ":=" &&
    definitions.every((definition) => definition.code.length === 0)
  );
}

/** The named chunks and all that they use, however indirectly. */
export function reachableFrom(names: Iterable<string>, chunks: Chunks): Chunk[] {
  const found = new Set(names);
  const reached: Chunk[] = [];
  for (const name of found) {
    const chunk = chunks.get(name);
    if (!chunk) continue;
    reached.push(chunk);
    for (const definition of chunk.definitions)
      eachReference(definition, (next) => found.add(next.name));
  }
  return reached;
}
