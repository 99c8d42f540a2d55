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
  private knownLines?: readonly string[];
  private lineAt?: LineCounter;

  /** Without the prefix of any list or quote around it. */
  readonly text: string;

  constructor(
    /** The chapter's text, or only this block's if that is not as the chapter has it. */
    readonly within: string,
    readonly start: number,
    end: number,
    /** The chapter's line number for an offset into `within`. */
    private readonly lineInChapter: LineCounter,
    readonly fence?: Fence,
    /** For each line, the width of the prefix that was taken off it. */
    readonly margins?: readonly number[],
  ) {
    this.text = within.slice(start, end);
  }

  static ofLines(
    lines: readonly string[],
    firstLine: number,
    fence?: Fence,
    margins?: readonly number[],
  ): Block {
    const text = lines.map((line) => `${line}\n`).join("");
    return new Block(text, 0, text.length, () => firstLine, fence, margins);
  }

  /** The chapter's line number for `lines[0]`. */
  get firstLine(): number {
    return this.lineInChapter(this.start);
  }

  get lines(): readonly string[] {
    this.knownLines ??= splitLines(this.text);
    return this.knownLines;
  }

  /** Which of `lines` an offset into `text` is in. */
  rowAt(offset: number): number {
    this.lineAt ??= countLines(this.text);
    return this.lineAt(offset) - 1;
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

export class Chapter implements Source {
  readonly path: string;
  readonly syntax: Syntax;
  readonly text: string;
  readonly part: number;
  readonly definitions: Piece[] = [];
  private knownBlocks?: readonly Block[];

  constructor(
    source: Source,
    /** Where in `text` the front matter ends. */
    readonly frontMatterLength: number,
    private readonly findBlocks: () => readonly Block[],
  ) {
    ({ path: this.path, syntax: this.syntax, text: this.text, part: this.part } = source);
  }

  get blocks(): readonly Block[] {
    this.knownBlocks ??= this.findBlocks();
    return this.knownBlocks;
  }
}

/** Literal text on a line of code. `start` and `end` are offsets into the line as typed. */
export interface Run {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** Each name that any part defines, and its id. Later stages look up the id, which is faster. */
export type Names = ReadonlyMap<string, number>;

export interface Reference {
  readonly name: string;
  /** Absent if no part defines the name. */
  readonly id: number | undefined;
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

const NO_CODE: readonly CodeLine[] = [];

/** A definition: one `<<name>>=` and the code below it. */
export class Piece implements Header {
  /**
   * The code, in which a string may be several lines. It is set once the book is whole, since it
   * takes every name to tell a reference from a shift.
   */
  stretches = NO_CODE;
  /** The id of the name, which is set then too. */
  id = 0;
  private knownLines?: { code: readonly string[]; lines: readonly CodeLine[] };

  constructor(
    readonly name: string,
    readonly operator: Header["operator"],
    readonly source: Chapter,
    private readonly blockIndex: number,
    /** The block's `within`, and where in that the code starts and ends. */
    private readonly within: string,
    private readonly start: number,
    private readonly end: number,
  ) {}

  get block(): Block {
    return this.source.blocks[this.blockIndex] as Block;
  }

  get part(): number {
    return this.source.part;
  }

  /** Where in `block.lines` the header stands. */
  get header(): number {
    return this.block.rowAt(this.start - 1 - this.block.start);
  }

  /** The code as the author typed it, escapes and references included. */
  get text(): string {
    return this.within.slice(this.start, this.end);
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
    this.knownLines ??= { code: splitLines(this.text), lines: this.stretches.flatMap(cut) };
    return this.knownLines;
  }
}

export interface Book {
  /** Shared chapters first, then part by part. */
  readonly chapters: readonly Chapter[];
  readonly pieces: readonly Piece[];
  /** 0, then every part that has a chapter. */
  readonly parts: readonly number[];
  readonly lastPart: number;
  readonly names: Names;
  /** The names that no part references, in order of first definition. */
  readonly roots: readonly string[];
  /** The roots that are written to disk. */
  readonly files: readonly string[];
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
