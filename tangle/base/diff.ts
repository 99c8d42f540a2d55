import { createTwoFilesPatch, diffArrays } from "diff";

// Past this many changes a diff takes long to find, and nobody reads it.
const MOST_EDITS = 2000;

export function unifiedDiff(before: string, after: string, labels: [string, string]): string {
  const options = { context: 3, maxEditLength: MOST_EDITS };
  const patch = createTwoFilesPatch(...labels, before, after, undefined, undefined, options);
  return patch?.replace(/^(Index:.*\n)?=+\n/, "") ?? "(too many differences to show)";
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
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const [old, fresh] = [before, after].map((list) => list.slice(head, list.length - tail)) as [
    string[],
    string[],
  ];

  const stretches: Stretch[] = [];
  const add = (same: boolean, removed: number, added: number): void => {
    if (removed + added === 0) return;
    const { fromEnd = 0, toEnd = 0 } = stretches.at(-1) ?? {};
    const joined = stretches.at(-1)?.same === same ? stretches.pop() : undefined;
    const start = { from: joined?.from ?? fromEnd, to: joined?.to ?? toEnd };
    stretches.push({ same, ...start, fromEnd: fromEnd + removed, toEnd: toEnd + added });
  };
  add(true, head, head);
  const changes = diffArrays(old, fresh, { maxEditLength: MOST_EDITS });
  if (!changes) add(false, old.length, fresh.length);
  for (const { added, removed, count } of changes ?? []) {
    add(!added && !removed, added ? 0 : count, removed ? 0 : count);
  }
  add(true, tail, tail);
  return stretches;
}

/** The index pairs of the items that two lists have in common. */
export function commonItems(
  before: readonly string[],
  after: readonly string[],
): [number, number][] {
  return compareLists(before, after).flatMap(({ same, from, fromEnd, to }) =>
    Array.from({ length: same ? fromEnd - from : 0 }, (_, n): [number, number] => [
      from + n,
      to + n,
    ]),
  );
}
