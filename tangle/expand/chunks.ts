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

/** The chunks of one part. */
export class Chunks {
  private readonly byId: (Chunk | undefined)[];

  /** Applies the appends and replacements of the shared chapters and of parts 1 to `part`. */
  constructor(
    private readonly book: Book,
    part: number,
  ) {
    this.byId = new Array(book.names.size);
    book.definitions.forEach((definition) => {
      if (definition.chapter.part > part) return;
      const chunk = definition.operator === ":=" ? undefined : this.byId[definition.id];
      if (chunk) chunk.definitions.push(definition);
      else this.byId[definition.id] = new Chunk([definition]);
    });
  }

  named(name: string): Chunk | undefined {
    return this.withId(this.book.names.get(name));
  }

  withId(id: number | undefined): Chunk | undefined {
    return id === undefined ? undefined : this.byId[id];
  }

  /** In order of first definition. */
  all(): Chunk[] {
    return this.byId.filter((chunk) => chunk !== undefined);
  }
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
    const chunk = chunks.named(name);
    if (!chunk) continue;
    reached.push(chunk);
    for (const definition of chunk.definitions)
      eachReference(definition, (next) => found.add(next.name));
  }
  return reached;
}
