import type { Fault } from "../base/fault.js";
import { MAX_REFERENCE_DEPTH, MAX_REFERENCE_FAULTS } from "../base/limits.js";
import { nearest } from "../base/suggest.js";
import {
  type Book,
  type Definition,
  positionIn,
  type Reference,
  type Template,
} from "../model/book.js";
import type { Chunk, Chunks } from "./chunks.js";
import type { Passage } from "./patched-lines.js";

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
    const passages = self.passages();
    for (let at = 0; at < passages.length; at++) {
      const { definition, start, end } = passages[at] as Passage;
      for (let index = start; index < end; index++) {
        const line = definition.code[index] ?? "";
        if (typeof line === "string") {
          addLine(self, line !== "");
          addText(self, line);
        } else this.linkTemplate(self, line, definition, index);
      }
    }
    this.chain.pop();
    self.linking = "done";
    return self;
  }

  private linkTemplate(self: Chunk, line: Template, definition: Definition, index: number): void {
    const used = new Array<Chunk | undefined>(line.references.length);
    for (let order = 0; order < used.length; order++) {
      used[order] = this.follow(self, line.references[order] as Reference, definition, index);
    }
    if (isDropped(line, definition, used[0])) return;
    addLine(self, true);
    line.runs.forEach((run, order) => {
      addText(self, run);
      const child = used[order];
      const typedWidth = definition.chapter.syntax === "noweb" ? line.references[order]?.start : 0;
      const margin = Math.max(self.lastLineBytes, typedWidth ?? 0);
      if (child) addChunk(self, child, margin);
    });
  }

  private follow(
    self: Chunk,
    to: Reference,
    definition: Definition,
    index: number,
  ): Chunk | undefined {
    const chunk = this.chunks.withId(to.id);
    if (
      !chunk ||
      chunk.linking === "begun" ||
      this.chain.length + chunk.depth > MAX_REFERENCE_DEPTH
    ) {
      const message =
        this.faults.length < MAX_REFERENCE_FAULTS && this.explain(to.name, chunk, definition);
      if (message) this.faults.push({ at: positionIn(definition, index, to.start), message });
      return undefined;
    }
    this.link(chunk).useCount++;
    self.depth = Math.max(self.depth, chunk.depth + 1);
    return chunk;
  }

  /** Why a reference cannot be followed, if that is worth reporting. */
  private explain(name: string, chunk: Chunk | undefined, user: Definition): string | undefined {
    if (!chunk) {
      const mayWait = (this.book.hasHoles || !this.needsEveryName) && this.book.names.has(name);
      return mayWait ? undefined : this.explainUndefined(name, user);
    }
    if (chunk.linking === "begun") {
      const cycle = [...this.chain.slice(this.chain.indexOf(chunk)), chunk];
      return `cycle: ${cycle.map((step) => `<<${step.name}>>`).join(" -> ")}`;
    }
    if (this.tooDeep) return undefined;
    this.tooDeep = true;
    return `references nest deeper than the limit of ${MAX_REFERENCE_DEPTH}`;
  }

  private explainUndefined(name: string, user: Definition): string {
    const shown = `<<${name.length > 200 ? `${name.slice(0, 200)}…` : name}>>`;
    if (this.book.names.has(name)) {
      const first = this.book.definitions.find((definition) => definition.name === name);
      const when = first ? `part ${first.chapter.part}` : "a later part";
      return `undefined chunk ${shown}: it is not defined until ${when}`;
    }
    const guess = this.suggestionsLeft-- > 0 ? nearest(name, this.book.names.keys()) : undefined;
    const hint = guess === undefined ? "." : `; did you mean <<${guess}>>?`;
    const orVerbatim = user.chapter.syntax === "markdown" ? ", or mark the fence verbatim" : "";
    return `undefined chunk ${shown}${hint} For a literal <<, write @<<${orVerbatim}`;
  }
}

/** In Markdown, a line that holds only a reference to an empty chunk leaves no trace. */
export function isDropped(
  line: Template,
  definition: Definition,
  used: Chunk | undefined,
): boolean {
  return line.alone && definition.chapter.syntax === "markdown" && !used?.lineCount;
}

function addLine(self: Chunk, hasText: boolean): void {
  if (self.lineCount++ > 0) {
    self.bytes++;
    if (hasText) self.paddedLines++;
  }
  self.lastLineBytes = 0;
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
