import { compareLists, type Stretch } from "../base/diff.js";
import { groupBy } from "../base/group.js";
import { hasWords } from "../base/lines.js";
import { nearest } from "../base/suggest.js";
import type { Span, Visit } from "../expand/expand.js";
import { mainSpan } from "../locate/origin.js";
import type { Book } from "../model/book.js";
import { distance, type Expected, NOTHING, type Own } from "./typed.js";

/** A place where a reader's file is not the book's. */
export interface Slip {
  readonly path: string;
  readonly own: Own | undefined;
  readonly expected: Expected | undefined;
  /** From the reader's lines to the book's. Absent where the whole file is the matter. */
  readonly stretch?: Stretch;
  /** The line of a chapter that shows what is right. */
  readonly origin?: Pick<Visit, "definition" | "index">;
}

export function slipsIn(
  book: Book,
  path: string,
  own: Own | undefined,
  expected: Expected | undefined,
): Slip[] {
  if (distance(own, expected) === 0) return [];
  if (!expected?.file || expected.lines.length + (own?.lines.length ?? 0) === 0)
    return [{ path, own, expected }];
  const origins = expected.file.origins();
  const spansAt = (line: number): readonly Span[] => origins[expected.rows[line] ?? -1] ?? [];
  const order = (visit: Visit): number => book.definitions.indexOf(visit.definition);

  const originOf = ({ from, fromEnd, to, toEnd }: Stretch): Visit | undefined => {
    if (to === toEnd) {
      // An extra line belongs with the neighbour that it repeats, or else the one typed last.
      const repeated = [to - 1, to].filter((line) => expected.lines[line] === own?.lines[from]);
      const near = repeated.length > 0 ? repeated : [to - 1, to];
      const neighbours = near.flatMap((line) => mainSpan(spansAt(line))?.visit ?? []);
      return neighbours.toSorted((a, b) => order(b) - order(a))[0];
    }
    if (toEnd - to === 1 && from < fromEnd) {
      const column = firstDifference(own?.lines[from] ?? "", expected.lines[to] ?? "");
      const span = spansAt(to).findLast(
        ({ offset, text }) => text.trim() !== "" && offset <= column,
      );
      if (span) return span.visit;
    }
    const visits = expected.lines
      .slice(to, toEnd)
      .flatMap((_, n) => mainSpan(spansAt(to + n))?.visit ?? []);
    const groups = [...groupBy(visits, (visit) => visit.definition).values()];
    return groups.sort((a, b) => b.length - a.length)[0]?.[0];
  };
  return compareLists((own ?? NOTHING).lines, expected.lines)
    .filter(({ same }) => !same)
    .map((stretch) => ({ path, own, expected, stretch, origin: originOf(stretch) }));
}

/** How many of the reader's lines are neither the book's nor a try at one of them. */
export function countUnexplained({ own, expected, stretch }: Slip): number {
  if (!stretch) return expected ? 0 : (own?.lines.length ?? 0);
  const meant = expected?.lines.slice(stretch.to, stretch.toEnd).map((line) => line.trim()) ?? [];
  const isTry = (line: string): boolean =>
    nearest(line, meant) !== undefined || meant.some((whole) => whole.startsWith(line.trim()));
  // A bracket, or a line typed twice, could be anyone's.
  const lines = own?.lines ?? [];
  const isTelling = (line: string, n: number): boolean =>
    hasWords(line) && line !== lines[stretch.from + n - 1];
  return lines
    .slice(stretch.from, stretch.fromEnd)
    .filter(isTelling)
    .filter((line) => !isTry(line)).length;
}

/** The other half of a slip, if its lines are only in the wrong place. */
export function otherEndOf(slip: Slip, all: readonly Slip[]): Slip | undefined {
  const sideOf = ({ own, expected, stretch }: Slip): string[] => {
    const mine = stretch && own?.lines.slice(stretch.from, stretch.fromEnd);
    const theirs = stretch && expected?.lines.slice(stretch.to, stretch.toEnd);
    return [mine, theirs].map((lines = []) =>
      lines
        .map((line) => line.trim())
        .sort()
        .join("\n"),
    );
  };
  const [mine, theirs] = sideOf(slip);
  if (Boolean(mine) === Boolean(theirs)) return undefined;
  return all.find(
    (other) => other.path === slip.path && sideOf(other).join("\0") === `${theirs}\0${mine}`,
  );
}

export function firstDifference(one: string, other: string): number {
  let column = 0;
  while (column < one.length && one[column] === other[column]) column++;
  return column;
}
