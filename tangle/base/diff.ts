import { createTwoFilesPatch, diffArrays } from "diff";
import { findAnchors, type Pair, pairBetween } from "./anchors.js";
import { splitLines } from "./lines.js";

// The time to find the shortest diff grows with the square of its length.
const MOST_EDITS = 2000;
// The bound for the whole lists, and for each round of searching between anchors.
const BOUNDS = [MOST_EDITS, 400, 400, 400];

type Labels = [before: string, after: string];

/** A diff to read. For one that is too long, it only says so. */
export function unifiedDiff(before: string, after: string, labels: Labels): string {
  return shortDiff(before, after, labels) ?? "(too many differences to show)";
}

/** A diff with every change, however many. A long one has no context lines. */
export function wholeDiff(before: string, after: string, labels: Labels): string {
  const short = shortDiff(before, after, labels);
  if (short !== undefined) return short;
  const [old, fresh] = [splitLines(before), splitLines(after)];
  const range = (start: number, end: number) => `${end > start ? start + 1 : start},${end - start}`;
  const hunks = compareLists(old, fresh)
    .filter(({ same }) => !same)
    .flatMap(({ from, fromEnd, to, toEnd }) => [
      `@@ -${range(from, fromEnd)} +${range(to, toEnd)} @@`,
      ...old.slice(from, fromEnd).map((line) => `-${line}`),
      ...fresh.slice(to, toEnd).map((line) => `+${line}`),
    ]);
  return `--- ${labels[0]}\n+++ ${labels[1]}\n${hunks.join("\n")}\n`;
}

function shortDiff(before: string, after: string, labels: Labels): string | undefined {
  const options = { context: 3, maxEditLength: MOST_EDITS };
  const patch = createTwoFilesPatch(...labels, before, after, undefined, undefined, options);
  return patch?.replace(/^(Index:.*\n)?=+\n/, "");
}

/** A stretch of one list and the stretch of another that stands in its place. Ends are exclusive. */
export interface Stretch {
  readonly same: boolean;
  readonly from: number;
  readonly fromEnd: number;
  readonly to: number;
  readonly toEnd: number;
}

/** Cuts two lists into stretches that are the same and stretches that differ, in turn. */
export function compareLists(before: readonly string[], after: readonly string[]): Stretch[] {
  return stretchesOf(commonItems(before, after), before.length, after.length);
}

/** The same for two lists of these lengths, whose common items are known. */
export function stretchesOf(pairs: readonly Pair[], before: number, after: number): Stretch[] {
  const stretches: Stretch[] = [];
  const reach = (same: boolean, fromEnd: number, toEnd: number): void => {
    const { fromEnd: from = 0, toEnd: to = 0 } = stretches.at(-1) ?? {};
    if (from === fromEnd && to === toEnd) return;
    const joined = stretches.at(-1)?.same === same ? stretches.pop() : undefined;
    stretches.push({ same, from: joined?.from ?? from, to: joined?.to ?? to, fromEnd, toEnd });
  };
  for (const [from, to] of pairs) {
    reach(false, from, to);
    reach(true, from + 1, to + 1);
  }
  reach(false, before, after);
  return stretches;
}

/**
 * The index pairs of the items that two lists have in common, in order. Lists that differ too much
 * for one search are cut at anchors. A part that has no anchors either is left unpaired.
 */
export function commonItems(before: readonly string[], after: readonly string[]): Pair[] {
  return search(before, after, BOUNDS);
}

function search(before: readonly string[], after: readonly string[], bounds: number[]): Pair[] {
  return pairBetween(commonEnds(before, after), before, after, (old, fresh) => {
    const [bound = 0, ...laterBounds] = bounds;
    const shortest = shortestDiff(old, fresh, bound);
    if (shortest) return shortest;
    const anchors = findAnchors(old, fresh);
    if (anchors.length === 0 || laterBounds.length === 0) return anchors;
    return pairBetween(anchors, old, fresh, (a, b) => search(a, b, laterBounds));
  });
}

function commonEnds(before: readonly string[], after: readonly string[]): Pair[] {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return run(0, 0, head).concat(run(before.length - tail, after.length - tail, tail));
}

function shortestDiff(before: string[], after: string[], bound: number): Pair[] | undefined {
  // An item that one list lacks can pair with nothing, so it need not count against the bound.
  const [old, fresh] = [sharedIndexes(before, after), sharedIndexes(after, before)];
  const changes = diffArrays(
    old.map((index) => before[index]),
    fresh.map((index) => after[index]),
    { maxEditLength: bound },
  );
  let [from, to] = [0, 0];
  return changes
    ?.flatMap(({ added, removed, count }) => {
      const pairs = added || removed ? [] : run(from, to, count);
      [from, to] = [from + (added ? 0 : count), to + (removed ? 0 : count)];
      return pairs;
    })
    .map(([a, b]) => [old[a] ?? 0, fresh[b] ?? 0]);
}

function sharedIndexes(list: readonly string[], other: readonly string[]): number[] {
  const known = new Set(other);
  return [...list.keys()].filter((index) => known.has(list[index] ?? ""));
}

function run(from: number, to: number, length: number): Pair[] {
  return Array.from({ length }, (_, n) => [from + n, to + n]);
}
