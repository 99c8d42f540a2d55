import type { Fault } from "../fault.js";
import { MAX_REFERENCE_DEPTH, MAX_REFERENCE_FAULTS } from "../limits.js";
import { type Book, type Piece, positionIn, type Reference, type Template } from "../model.js";
import { nearest } from "../suggest.js";
import type { Chunk, Chunks } from "./chunks.js";

// A search of all names is slow in a large book, and nobody reads a thousand suggestions.
const MOST_SUGGESTIONS = 20;

/** Follows references, finding undefined names and cycles, and filling in each chunk's size. */
export class Linker {
  private readonly chain: string[] = [];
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
    this.chain.push(self.name);
    for (const piece of self.pieces) {
      let index = 0;
      for (const stretch of piece.stretches) {
        if (typeof stretch === "string") index += addLines(self, stretch);
        else this.linkTemplate(self, stretch, piece, index++);
      }
    }
    this.chain.pop();
    self.linking = "done";
    return self;
  }

  private linkTemplate(self: Chunk, line: Template, piece: Piece, index: number): void {
    const used: (Chunk | undefined)[] = [];
    for (const reference of line.references) used.push(this.follow(self, reference, piece, index));
    if (isDropped(line, piece, used[0])) return;
    addLine(self, true);
    line.runs.forEach((run, order) => {
      addText(self, run.text);
      const child = used[order];
      if (!child) return;
      const margin = Math.max(self.lastLineBytes, piece.source.syntax === "noweb" ? run.end : 0);
      self.bytes += child.bytes + child.paddedLines * margin;
      self.paddedLines += child.paddedLines;
      self.lineCount += Math.max(0, child.lineCount - 1);
      self.lastLineBytes += child.lastLineBytes;
    });
  }

  private follow(self: Chunk, to: Reference, piece: Piece, index: number): Chunk | undefined {
    const report = (message: string): undefined => {
      if (this.faults.length >= MAX_REFERENCE_FAULTS) return;
      this.faults.push({ at: positionIn(piece, index, to.start), message });
    };
    const chunk = this.chunks.get(to.name);
    if (!chunk) {
      const mayWait = !this.needsEveryName && this.book.names.has(to.name);
      return mayWait ? undefined : report(this.explainUndefined(to.name));
    }
    if (chunk.linking === "begun") {
      const cycle = [...this.chain.slice(this.chain.indexOf(to.name)), to.name];
      return report(`cycle: ${cycle.map((name) => `<<${name}>>`).join(" -> ")}`);
    }
    if (this.chain.length + chunk.depth > MAX_REFERENCE_DEPTH) {
      if (!this.tooDeep) report(`references nest deeper than the limit of ${MAX_REFERENCE_DEPTH}`);
      this.tooDeep = true;
      return undefined;
    }
    const child = this.link(chunk);
    child.useCount++;
    self.depth = Math.max(self.depth, child.depth + 1);
    return child;
  }

  private explainUndefined(name: string): string {
    const shown = `<<${name.length > 200 ? `${name.slice(0, 200)}…` : name}>>`;
    if (this.book.names.has(name)) {
      const part = this.book.pieces.find((piece) => piece.name === name)?.part;
      return `undefined chunk ${shown}: it is not defined until part ${part}`;
    }
    const guess = this.suggestionsLeft-- > 0 ? nearest(name, this.book.names) : undefined;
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
