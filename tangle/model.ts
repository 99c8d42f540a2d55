import type { Position } from "./fault.js";

export type Syntax = "markdown" | "noweb";

/** A chapter's decoded text, with LF line ends. */
export interface Source {
  readonly path: string;
  readonly syntax: Syntax;
  readonly text: string;
}

/** A stretch of a chapter that may hold chunks: a fence's content, or bare chunks. */
export interface Block {
  /** The chapter's line number for `lines[0]`. */
  readonly firstLine: number;
  readonly lines: readonly string[];
  /** For each line, the width of the list or quote prefix that was taken off it. */
  readonly margins?: readonly number[];
  readonly fence?: Fence;
}

export interface Fence {
  /** The opening run of backticks or tildes. */
  readonly marker: string;
  readonly column: number;
  /** The words of the info string. */
  readonly info: readonly string[];
  readonly endedBy: "fence" | "container" | "file";
}

/** One `<<name>>=` and the code below it. */
export interface Definition {
  readonly name: string;
  readonly operator: "=" | "+=" | ":=";
  readonly source: Source;
  readonly block: Block;
  /** Where in `block.lines` the header stands. */
  readonly header: number;
  /** The code as the author typed it, escapes and references included. */
  readonly code: readonly string[];
}

export interface Chapter extends Source {
  /** 0 for a chapter that every part shares. */
  readonly part: number;
  /** How many lines the front matter takes. */
  readonly frontMatterLines: number;
  readonly blocks: readonly Block[];
  readonly definitions: readonly Definition[];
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

/** A definition whose lines have been read for references. */
export interface Piece extends Definition {
  readonly part: number;
  readonly lines: readonly CodeLine[];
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
export function positionIn(definition: Definition, index = -1, offset = 0): Required<Position> {
  const { block, header, source } = definition;
  const row = header + 1 + index;
  const column = Math.max(1, (block.margins?.[row] ?? 0) + offset + 1);
  return { file: source.path, line: block.firstLine + row, column };
}

export function isIgnored(block: Block): boolean {
  return block.fence?.info.includes("ignore") ?? false;
}
