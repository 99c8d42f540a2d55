// Files as `follow` sees them: without blank lines, or white space at line ends.
import { hasWords, linesOf } from "../base/lines.js";
import type { OutputFile } from "../expand/part.js";
import type { CopySource } from "../model/book.js";

export interface Typed {
  /** Every line, blank ones too. */
  readonly all: readonly string[];
  /** The lines that count, and the index of each in `all`. */
  readonly lines: readonly string[];
  readonly rows: readonly number[];
}

/** A reader's file. */
export interface Own extends Typed {
  readonly bytes: Buffer;
}

/** A file of the book at one step. */
export interface Expected extends Typed {
  readonly file?: OutputFile;
  readonly copy?: CopySource;
}

export const A_LINE = 1000;

export const NOTHING: Typed = { all: [], lines: [], rows: [] };

export function typedOf(text: string): Typed {
  const all = linesOf(text).map((line) => line.trimEnd());
  const rows = [...all.keys()].filter((row) => all[row] !== "");
  return { all, rows, lines: rows.map((row) => all[row] ?? "") };
}

export function isSameText(one: Typed = NOTHING, other: Typed = NOTHING): boolean {
  return (
    one.lines.length === other.lines.length && one.lines.every((line, n) => line === other.lines[n])
  );
}

/** A copy, or a file that is meant to be empty: there is nothing to type, but it must be there. */
export function isUntyped(expected: Expected | undefined): boolean {
  const isMeantEmpty = expected?.lines.length === 0 && expected.file?.definition.code.length === 0;
  return expected?.copy !== undefined || isMeantEmpty;
}

/** How far a file is from the book's: first by lines, then by letters. It is 0 only for a match. */
export function distance(own: Own | undefined, expected: Expected | undefined): number {
  if (expected?.copy) return own && isCopyOf(own.bytes, expected.copy.bytes) ? 0 : A_LINE;
  if (!own && isUntyped(expected)) return A_LINE;
  if (isSameText(own, expected)) return 0;
  const [extra, missing] = unmatched(own?.lines ?? [], expected?.lines ?? []);
  // Of two versions of a line, the reader meant the one that theirs is more like.
  const isChange = extra.length > 0 && missing.length > 0;
  const letters = isChange ? unmatched(extra.join(""), missing.join("")).flat().length : 0;
  // The right lines in the wrong order are nearer than any missing line.
  return (extra.length + missing.length) * A_LINE + Math.min(letters, A_LINE - 1) || 1;
}

/** Whether a file has some of the changes from one version to the next, and no others. */
export function isBetween(
  own: Typed = NOTHING,
  before: Typed = NOTHING,
  after: Typed = NOTHING,
): boolean {
  const [added, removed] = unmatched(after.lines, before.lines);
  const [extra, missing] = unmatched(own.lines, before.lines);
  // A bracket, or a line typed twice, could be anyone's.
  const hasBegun = [...extra.filter((line) => !before.lines.includes(line)), ...missing].some(
    hasWords,
  );
  return (
    hasBegun && unmatched(extra, added)[0].length + unmatched(missing, removed)[0].length === 0
  );
}

/** What each side has that the other lacks, in any order. */
function unmatched(one: Iterable<string>, other: Iterable<string>): [string[], string[]] {
  const balance = new Map<string, number>();
  for (const item of one) balance.set(item, (balance.get(item) ?? 0) + 1);
  for (const item of other) balance.set(item, (balance.get(item) ?? 0) - 1);
  const surplus = (sign: number): string[] =>
    [...balance].flatMap(([item, count]) => Array<string>(Math.max(0, sign * count)).fill(item));
  return [surplus(1), surplus(-1)];
}

function isCopyOf(bytes: Buffer, source: Buffer): boolean {
  if (bytes.equals(source) || source.includes(0)) return bytes.equals(source);
  return isSameText(typedOf(bytes.toString("latin1")), typedOf(source.toString("latin1")));
}
