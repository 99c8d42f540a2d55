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

  constructor(
    readonly name: string,
    readonly pieces: [Piece, ...Piece[]],
  ) {}
}

export type Chunks = ReadonlyMap<string, Chunk>;

/** Applies the appends and replacements of the shared chapters and of parts 1 to `part`. */
export function chunksOfPart(book: Book, part: number): Chunks {
  const chunks = new Map<string, Chunk>();
  for (const piece of book.pieces) {
    if (piece.part > part) break;
    const chunk = piece.operator === ":=" ? undefined : chunks.get(piece.name);
    if (chunk) chunk.pieces.push(piece);
    else chunks.set(piece.name, new Chunk(piece.name, [piece]));
  }
  return chunks;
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
    const chunk = chunks.get(name);
    if (!chunk) continue;
    reached.push(chunk);
    for (const piece of chunk.pieces) eachReference(piece, (next) => found.add(next.name));
  }
  return reached;
}
