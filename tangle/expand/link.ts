import type { Fault } from "../fault.js";
import { MAX_REFERENCE_DEPTH, MAX_REFERENCE_FAULTS } from "../limits.js";
import { type Book, type Piece, positionIn, type Reference, type Template } from "../model.js";
import { LoneReference } from "../parse/lone-reference.js";
import { nearest } from "../suggest.js";
import type { Chunk, Chunks } from "./chunks.js";

// A search of all names is slow in a large book, and nobody reads a thousand suggestions.
const MOST_SUGGESTIONS = 20;

/** Follows references, finding undefined names and cycles, and filling in each chunk's size. */
export class Linker {
  private readonly chain: Chunk[] = [];
  private suggestionsLeft = MOST_SUGGESTIONS;
  private tooDeep = false;
  /** Off for chunks that reach no file yet: what they use may come in a later part. */
  needsEveryName = true;

  constructor(
    private readonly book: Book,
    private readonly chunks: Chunks,
    private readonly faults: Fault[],
  ) {}

  link(self: Chunk): Chunk {
    if (self.linking !== "not begun") return self;
    self.linking = "begun";
    this.chain.push(self);
    // Iterators are slow in a short run, and callbacks would overflow the stack at the depth limit.
    for (let at = 0; at < self.pieces.length; at++) {
      const piece = self.pieces[at] as Piece;
      const { stretches } = piece;
      for (let order = 0, index = 0; order < stretches.length; order++) {
        const stretch = stretches[order] ?? "";
        if (typeof stretch === "string") index += addLines(self, stretch);
        else if (stretch instanceof LoneReference) this.linkLone(self, stretch, piece, index++);
        else this.linkTemplate(self, stretch, piece, index++);
      }
    }
    this.chain.pop();
    self.linking = "done";
    return self;
  }

  private linkLone(self: Chunk, line: LoneReference, piece: Piece, index: number): void {
    const child = this.follow(self, line, piece, index);
    if (isDropped(line, piece, child)) return;
    addLine(self, true);
    self.bytes += line.start;
    self.lastLineBytes = line.start;
    if (child) addChunk(self, child, line.start);
  }

  private linkTemplate(self: Chunk, line: Template, piece: Piece, index: number): void {
    const used: (Chunk | undefined)[] = [];
    for (const reference of line.references) used.push(this.follow(self, reference, piece, index));
    if (isDropped(line, piece, used[0])) return;
    addLine(self, true);
    line.runs.forEach((run, order) => {
      addText(self, run.text);
      const child = used[order];
      const margin = Math.max(self.lastLineBytes, piece.source.syntax === "noweb" ? run.end : 0);
      if (child) addChunk(self, child, margin);
    });
  }

  private follow(self: Chunk, to: Reference, piece: Piece, index: number): Chunk | undefined {
    const chunk = this.chunks.withId(to.id);
    if (
      !chunk ||
      chunk.linking === "begun" ||
      this.chain.length + chunk.depth > MAX_REFERENCE_DEPTH
    ) {
      const message = this.faults.length < MAX_REFERENCE_FAULTS && this.explain(to.name, chunk);
      if (message) this.faults.push({ at: positionIn(piece, index, to.start), message });
      return undefined;
    }
    this.link(chunk).useCount++;
    self.depth = Math.max(self.depth, chunk.depth + 1);
    return chunk;
  }

  /** Why a reference cannot be followed, if that is worth reporting. */
  private explain(name: string, chunk: Chunk | undefined): string | undefined {
    if (!chunk) {
      const mayWait = !this.needsEveryName && this.book.names.has(name);
      return mayWait ? undefined : this.explainUndefined(name);
    }
    if (chunk.linking === "begun") {
      const cycle = [...this.chain.slice(this.chain.indexOf(chunk)), chunk];
      return `cycle: ${cycle.map((step) => `<<${step.name}>>`).join(" -> ")}`;
    }
    if (this.tooDeep) return undefined;
    this.tooDeep = true;
    return `references nest deeper than the limit of ${MAX_REFERENCE_DEPTH}`;
  }

  private explainUndefined(name: string): string {
    const shown = `<<${name.length > 200 ? `${name.slice(0, 200)}…` : name}>>`;
    if (this.book.names.has(name)) {
      const part = this.book.pieces.find((piece) => piece.name === name)?.part;
      return `undefined chunk ${shown}: it is not defined until part ${part}`;
    }
    const guess = this.suggestionsLeft-- > 0 ? nearest(name, this.book.names.keys()) : undefined;
    const hint = guess === undefined ? "." : `; did you mean <<${guess}>>?`;
    return `undefined chunk ${shown}${hint} For a literal <<, write @<<`;
  }
}

/** In Markdown, a line that holds only a reference to an empty chunk leaves no trace. */
export function isDropped(line: Template, piece: Piece, used: Chunk | undefined): boolean {
  return line.alone && piece.source.syntax === "markdown" && !used?.lineCount;
}

function addLine(self: Chunk, hasText: boolean): void {
  if (self.lineCount++ > 0) {
    self.bytes++;
    if (hasText) self.paddedLines++;
  }
  self.lastLineBytes = 0;
}

/** Returns how many lines there were. */
function addLines(self: Chunk, text: string): number {
  const before = self.lineCount;
  let start = 0;
  for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", start)) {
    addLine(self, end > start);
    start = end + 1;
  }
  addLine(self, text.length > start);
  // Each newline has been counted with its line.
  self.bytes += Buffer.byteLength(text) - (self.lineCount - before - 1);
  self.lastLineBytes = text.length - start;
  return self.lineCount - before;
}

function addText(self: Chunk, text: string): void {
  const bytes = Buffer.byteLength(text);
  self.bytes += bytes;
  self.lastLineBytes += bytes;
}

function addChunk(self: Chunk, child: Chunk, margin: number): void {
  self.bytes += child.bytes + child.paddedLines * margin;
  self.paddedLines += child.paddedLines;
  self.lineCount += Math.max(0, child.lineCount - 1);
  self.lastLineBytes += child.lastLineBytes;
}
