import type { Position } from "./fault.js";
import { countLines, type LineCounter, splitLines } from "./lines.js";

export type Syntax = "markdown" | "noweb";

/** A chapter's decoded text, with LF line ends. */
export interface Source {
  readonly path: string;
  readonly syntax: Syntax;
  readonly text: string;
  /** 0 for a chapter that every part shares. */
  readonly part: number;
}

/** A stretch of a chapter that may hold chunks: a fence's content, or bare chunks. */
export class Block {
  #lines?: readonly string[];
  #lineAt?: LineCounter;

  constructor(
    /** Without the prefix of any list or quote around it. */
    readonly text: string,
    /** Where it starts in the chapter. The line's number is worked out only when it is needed. */
    private readonly offset: number,
    private readonly lineInChapter: LineCounter,
    readonly fence?: Fence,
    /** For each line, the width of the prefix that was taken off it. */
    readonly margins?: readonly number[],
  ) {}

  /** The chapter's line number for `lines[0]`. */
  get firstLine(): number {
    return this.lineInChapter(this.offset);
  }

  get lines(): readonly string[] {
    this.#lines ??= splitLines(this.text);
    return this.#lines;
  }

  /** Which of `lines` an offset into `text` is in. */
  rowAt(offset: number): number {
    this.#lineAt ??= countLines(this.text);
    return this.#lineAt(offset) - 1;
  }

  withText(text: string): Block {
    return new Block(text, this.offset, this.lineInChapter, this.fence, this.margins);
  }
}

export interface Fence {
  /** The opening run of backticks or tildes. */
  readonly marker: string;
  readonly column: number;
  /** The words of the info string. */
  readonly info: readonly string[];
  readonly endedBy: "fence" | "container" | "file";
}

export interface Chapter extends Source {
  /** Where in `text` the front matter ends. */
  readonly frontMatterLength: number;
  readonly blocks: readonly Block[];
  readonly definitions: readonly Piece[];
}

/** Literal text on a line of code. `start` and `end` are offsets into the line as typed. */
export interface Run {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

export interface Reference {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

/** A line with references or escapes. As in a template literal, runs surround every reference. */
export interface Template {
  readonly runs: readonly Run[];
  readonly references: readonly Reference[];
  /** The line is one reference with only white space around it. */
  readonly alone: boolean;
}

export type CodeLine = string | Template;

export interface Header {
  readonly name: string;
  readonly operator: "=" | "+=" | ":=";
}

/** A definition: one `<<name>>=` and the code below it. */
export class Piece implements Header {
  /**
   * The code, in which a string may be several lines. It is set once the book is whole, since it
   * takes every name to tell a reference from a shift.
   */
  stretches: readonly CodeLine[] = [];
  #byLine?: { code: readonly string[]; lines: readonly CodeLine[] };

  constructor(
    readonly name: string,
    readonly operator: Header["operator"],
    readonly source: Source,
    readonly block: Block,
    /** Where in `block.text` the code starts and ends. */
    private readonly start: number,
    private readonly end: number,
  ) {}

  get part(): number {
    return this.source.part;
  }

  /** Where in `block.lines` the header stands. */
  get header(): number {
    return this.block.rowAt(this.start - 1);
  }

  /** The code as the author typed it, escapes and references included. */
  get text(): string {
    return this.block.text.slice(this.start, this.end);
  }

  /** `text`, line by line. */
  get code(): readonly string[] {
    return this.byLine().code;
  }

  /** `stretches`, line by line. */
  get lines(): readonly CodeLine[] {
    return this.byLine().lines;
  }

  private byLine() {
    const cut = (stretch: CodeLine): CodeLine[] =>
      typeof stretch === "string" ? stretch.split("\n") : [stretch];
    this.#byLine ??= { code: splitLines(this.text), lines: this.stretches.flatMap(cut) };
    return this.#byLine;
  }
}

export interface Book {
  /** Shared chapters first, then part by part. */
  readonly chapters: readonly Chapter[];
  readonly pieces: readonly Piece[];
  /** 0, then every part that has a chapter. */
  readonly parts: readonly number[];
  readonly lastPart: number;
  readonly names: ReadonlySet<string>;
  /** The names that no part references, in order of first definition. */
  readonly roots: readonly string[];
}

/** The position of an offset in a definition's line of code. Line -1 is the header. */
export function positionIn(definition: Piece, index = -1, offset = 0): Required<Position> {
  const { block, header, source } = definition;
  const row = header + 1 + index;
  const column = Math.max(1, (block.margins?.[row] ?? 0) + offset + 1);
  return { file: source.path, line: block.firstLine + row, column };
}

export function isIgnored(block: Block): boolean {
  return block.fence?.info.includes("ignore") ?? false;
}
