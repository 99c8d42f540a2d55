import { commonItems, compareLists } from "../base/diff.js";
import { linesOf } from "../base/lines.js";

/**
 * Whether an edit began from an older text, as after `git restore`, and not from the current one:
 * it has none of the changes between the two, and in some place has just what the older had.
 */
export function startsFromOlder(edited: string, current: string, older: string): boolean {
  const [mine, now, then] = [linesOf(edited), linesOf(current), linesOf(older)];
  const [fromOlder, fromCurrent] = [placesIn(mine, then), placesIn(mine, now)];
  const changes = compareLists(then, now).filter(({ same }) => !same);
  return (
    changes.some(({ from, fromEnd }) => survives(fromOlder, from, fromEnd)) &&
    !changes.some(({ to, toEnd }) => survives(fromCurrent, to, toEnd))
  );
}

/** Where each line of the original stands in the edited text. The two ends count as lines. */
function placesIn(edited: readonly string[], original: readonly string[]): Map<number, number> {
  return new Map([[-1, -1], ...commonItems(original, edited), [original.length, edited.length]]);
}

/** Whether most of some lines are still there, or, if there are none, the gap is still closed. */
function survives(places: ReadonlyMap<number, number>, start: number, end: number): boolean {
  if (start === end) return places.get(start) === (places.get(start - 1) ?? NaN) + 1;
  let found = 0;
  for (let line = start; line < end; line++) if (places.has(line)) found++;
  return 2 * found > end - start;
}
