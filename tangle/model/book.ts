// A book as plain data: chapters hold blocks, and blocks hold definitions. `parse/` makes it whole,
// and nothing changes it afterwards.
import type { Position } from "../base/fault.js";

export type Syntax = "markdown" | "noweb";

export interface Book {
  /** Shared chapters first, then part by part. Exercises are among them. */
  readonly chapters: readonly Chapter[];
  /** In the same order, without those of exercises. */
  readonly definitions: readonly Definition[];
  /** 0, then every part that has a chapter. */
  readonly parts: readonly number[];
  readonly lastPart: number;
  /** Each name that any part defines, and its number, in order of first definition. */
  readonly names: ReadonlyMap<string, number>;
  /** The names that no part references. */
  readonly roots: readonly string[];
  /** The roots that are written to disk. */
  readonly files: readonly string[];
  /** In the order of the chapters. */
  readonly copies: readonly Copy[];
  readonly exercises: readonly Exercise[];
  /** Set in a step, which leaves out a reference to what is defined only further on. */
  readonly hasHoles?: boolean;
}

/** A side branch: a chapter whose definitions apply on top of its part, and reach nothing else. */
export interface Exercise {
  readonly name: string;
  readonly chapter: Chapter;
  /** The book that ends with the solution. */
  readonly book: Book;
}

/** An entry of a chapter's `copy:`, for a file that cannot be a chunk. */
export interface Copy {
  /** The file's path in the project, as typed. */
  readonly name: string;
  /** Absent if the entry removes the file. */
  readonly source?: CopySource;
  readonly chapter: Chapter;
  readonly at: Position;
}

export interface CopySource {
  readonly path: string;
  readonly bytes: Buffer;
  readonly executable: boolean;
}

export interface Chapter {
  readonly path: string;
  readonly syntax: Syntax;
  /** Decoded, with LF line ends. */
  readonly text: string;
  /** 0 for a chapter that every part shares. */
  readonly part: number;
  readonly exercise?: { readonly name: string; readonly at: Position };
  /** Where in `text` the front matter ends. */
  readonly frontMatterLength: number;
  readonly blocks: readonly Block[];
}

/** Lines that may hold definitions: a fence's content, bare chunks, or a whole noweb file. */
export interface Block {
  /** The chapter's line number for `lines[0]`. */
  readonly firstLine: number;
  /** As typed, without the prefix of any list or quote around them. */
  readonly lines: readonly string[];
  readonly fence?: Fence;
  /** For each line, the width of the prefix that was taken off it. */
  readonly margins?: readonly number[];
}

export interface Fence {
  /** The opening run of backticks or tildes. */
  readonly marker: string;
  readonly column: number;
  /** The words of the info string. */
  readonly info: readonly string[];
  readonly endedBy: "fence" | "container" | "file";
}

export interface Header {
  readonly name: string;
  readonly operator: "=" | "+=" | ":=" | "~=";
}

/** One `<<name>>=` and the code below it. A chunk is all the definitions of a name. */
export interface Definition extends Header {
  /** The number of its name. */
  readonly id: number;
  readonly chapter: Chapter;
  readonly block: Block;
  /** Which of the block's lines is the header. */
  readonly row: number;
  readonly code: readonly CodeLine[];
  /** For a patch, what each line does. `code` has the lines without their signs. */
  readonly signs?: readonly Sign[];
}

/** Keep, remove, add, or start another hunk. */
export type Sign = " " | "-" | "+" | "...";

/** A line that means what it says is a string. */
export type CodeLine = string | Template;

/** A line with references or escapes. As in a template literal, runs surround every reference. */
export interface Template {
  /** Literal text, with its escapes undone. */
  readonly runs: readonly string[];
  readonly references: readonly Reference[];
  /** The line is one reference with only white space around it. */
  readonly alone: boolean;
}

export interface Reference {
  readonly name: string;
  /** The number of the name, if any part defines it. */
  readonly id: number | undefined;
  /** Offsets into the line as typed. */
  readonly start: number;
  readonly end: number;
}

/** The position of an offset in a definition's line of code. Line -1 is the header. */
export function positionIn(definition: Definition, index = -1, offset = 0): Required<Position> {
  const { chapter, block, row, signs } = definition;
  return positionInBlock(
    chapter,
    block,
    row + 1 + index,
    signs && index >= 0 ? offset + 1 : offset,
  );
}

export function positionInBlock(
  { path }: Chapter,
  { firstLine, margins }: Block,
  row: number,
  offset = 0,
): Required<Position> {
  const column = Math.max(1, (margins?.[row] ?? 0) + offset + 1);
  return { file: path, line: firstLine + row, column };
}

/** A line of code as the author typed it, escapes and references included. */
export function typedLine({ block, row, signs }: Definition, index: number): string {
  return block.lines[row + 1 + index]?.slice(signs ? 1 : 0) ?? "";
}

/** The row of its block that comes after a definition's last line. */
export function endOf({ row, code }: Definition): number {
  return row + 1 + code.length;
}

export function eachReference({ code }: Definition, visit: (reference: Reference) => void): void {
  for (let index = 0; index < code.length; index++) {
    const line = code[index];
    if (typeof line === "object") line.references.forEach(visit);
  }
}

export function isIgnored(block: Block): boolean {
  return block.fence?.info.includes("ignore") ?? false;
}

/** Such a fence is one chunk, in which `@` and `<<` are plain code. */
export function isVerbatim(block: Block): boolean {
  return block.fence?.info.includes("verbatim") ?? false;
}
