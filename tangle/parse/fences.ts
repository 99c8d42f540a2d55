import type { Block } from "../model/book.js";

/** What either Markdown reader finds in a chapter. */
export interface Layout {
  readonly blocks: Block[];
  /** Lines that begin with `<<` but stand in no block. */
  readonly strays: { text: string; line: number }[];
  /** The first and last line of each block of raw HTML. */
  readonly html: { first: number; last: number }[];
}

/** Reads an opening fence that starts at the line's first character. */
export function parseOpening(line: string): { marker: string; info: string[] } | undefined {
  const marker = /^(?:```+|~~~+)/.exec(line)?.[0];
  if (!marker) return undefined;
  const info = line.slice(marker.length);
  if (marker.startsWith("`") && info.includes("`")) return undefined;
  return { marker, info: info.split(/[\s,{}]+/).filter(Boolean) };
}

export function closesFence(line: string, marker: string): boolean {
  if (line === marker) return true;
  const start = line.indexOf(marker);
  return start >= 0 && start < 4 && /^ {0,3}(`+|~+)[ \t]*$/.test(line);
}
