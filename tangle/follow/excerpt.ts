// The few lines of a file that `follow` shows: what to remove and add, among its neighbours.
import { pairBetween } from "../base/anchors.js";
import { commonItems, type Stretch } from "../base/diff.js";
import { changeBetween, withoutChance } from "../steps/file-change.js";
import { type Expected, NOTHING, type Typed } from "./typed.js";

const CONTEXT_LINES = 2;
const MOST_LINES = 30;

export interface Row {
  readonly kind: "kept" | "removed" | "added" | "gap";
  /** In the reader's file, from 1. */
  readonly number?: number;
  readonly text: string;
}

/** The stretches in which one stop's file differs from the one before, over the lines that count. */
export function changesOf(before: Expected = NOTHING, after: Expected = NOTHING): Stretch[] {
  const [from, to] = [before, after].map(
    ({ rows }) => new Map(rows.map((row, line) => [row, line])),
  );
  const kept = changeBetween(before.file, after.file).stretches.flatMap((stretch) =>
    Array.from(
      { length: stretch.same ? stretch.toEnd - stretch.to : 0 },
      (_, n): [number, number][] => {
        const [old, fresh] = [from?.get(stretch.from + n), to?.get(stretch.to + n)];
        return old === undefined || fresh === undefined ? [] : [[old, fresh]];
      },
    ).flat(),
  );
  const pairs = pairBetween(kept, before.lines, after.lines, commonItems);
  return withoutChance(pairs, before.lines, after.lines).filter(({ same }) => !same);
}

export function excerpt(own: Typed, expected: Typed, changes: readonly Stretch[]): Row[] {
  const ownRows = (kind: Row["kind"], start: number, end: number): Row[] =>
    own.rows.slice(start, end).map((row) => ({ kind, number: row + 1, text: own.all[row] ?? "" }));
  let shown = 0;
  return changes.flatMap((change, index) => {
    const start = Math.max(shown, change.from - CONTEXT_LINES);
    const gap: Row[] = index > 0 && start > shown ? [{ kind: "gap", text: "..." }] : [];
    shown = Math.min(change.fromEnd + CONTEXT_LINES, changes[index + 1]?.from ?? Infinity);
    return [
      ...gap,
      ...ownRows("kept", start, change.from),
      ...shorten(ownRows("removed", change.from, change.fromEnd)),
      ...shorten(addedRows(expected, change)),
      ...ownRows("kept", change.fromEnd, shown),
    ];
  });
}

/** With the blank lines inside them and, where they are inserted, those on either side. */
function addedRows({ all, rows }: Typed, { from, fromEnd, to, toEnd }: Stretch): Row[] {
  if (to === toEnd) return [];
  const [first = 0, last = 0] = [rows[to], rows[toEnd - 1]];
  const lines = all.slice(first, last + 1).map((text): Row => ({ kind: "added", text }));
  const blank = (isThere: boolean): Row[] =>
    from === fromEnd && isThere ? [{ kind: "kept", text: "" }] : [];
  return [
    ...blank(to > 0 && all[first - 1] === ""),
    ...lines,
    ...blank(toEnd < rows.length && all[last + 1] === ""),
  ];
}

function shorten(rows: readonly Row[]): readonly Row[] {
  const more = rows.length - MOST_LINES;
  return more > 1
    ? [...rows.slice(0, MOST_LINES), { kind: "gap", text: `... and ${more} more lines` }]
    : rows;
}
