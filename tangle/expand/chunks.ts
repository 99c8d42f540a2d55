import type { Book, Piece } from "../model.js";
import { eachReference } from "../parse/book.js";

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

  constructor(readonly pieces: [Piece, ...Piece[]]) {}

  get name(): string {
    return this.pieces[0].name;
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
    book.pieces.forEach((piece) => {
      if (piece.part > part) return;
      const chunk = piece.operator === ":=" ? undefined : this.byId[piece.id];
      if (chunk) chunk.pieces.push(piece);
      else this.byId[piece.id] = new Chunk([piece]);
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
export function isRemoved({ pieces }: Chunk): boolean {
  return pieces[0].operator === ":=" && pieces.every((piece) => piece.stretches.length === 0);
}

/** The named chunks and all that they use, however indirectly. */
export function reachableFrom(names: Iterable<string>, chunks: Chunks): Chunk[] {
  const found = new Set(names);
  const reached: Chunk[] = [];
  for (const name of found) {
    const chunk = chunks.named(name);
    if (!chunk) continue;
    reached.push(chunk);
    for (const piece of chunk.pieces) eachReference(piece, (next) => found.add(next.name));
  }
  return reached;
}
