import type { Book } from "../model/book.js";
import { filesAfter, type Stop } from "./route.js";
import { countUnexplained, type Slip, slipsIn } from "./slips.js";
import { A_LINE, distance, isBetween, type Own } from "./typed.js";

export interface Progress {
  /** The stops that the reader has typed, or is typing. */
  readonly done: readonly Stop[];
  readonly next: Stop | undefined;
  /** Where their files differ from the last of those. */
  readonly slips: readonly Slip[];
  /** All that differs is what they have yet to do of that stop. */
  readonly isUnderWay: boolean;
}

/** Finds the stop that a reader's files are nearest to, and of equals the furthest. */
export function findProgress(
  book: Book,
  route: readonly Stop[],
  own: ReadonlyMap<string, Own>,
): Progress {
  const at = (count: number): Progress => {
    const done = route.slice(0, count);
    const slips = [...filesAfter(done)].flatMap(([path, file]) =>
      slipsIn(book, path, own.get(path), file),
    );
    const before = filesAfter(done.slice(0, -1));
    const isUnderWay =
      slips.length > 0 &&
      slips.every(
        ({ path, expected }) =>
          done.at(-1)?.changes.get(path) && isBetween(own.get(path), before.get(path), expected),
      );
    return { done, next: route[count], slips, isUnderWay };
  };
  const nearest = at(countNearest(route, own));
  if (!nearest.next || nearest.isUnderWay) return nearest;

  // Half of a chunk, or a chunk with a slip, may be nearer to the stop before it.
  const further = at(nearest.done.length + 1);
  const known = filesAfter(nearest.done);
  const startsNewFile = [...nearest.next.changes].some(
    ([path, file]) => !known.get(path) && (own.get(path)?.lines.length ?? 0) > 0 && !file?.copy,
  );
  const explainsMore = further.isUnderWay || unexplained(further) < unexplained(nearest);
  return explainsMore || (startsNewFile && nearest.slips.length === 0) ? further : nearest;
}

function countNearest(route: readonly Stop[], own: ReadonlyMap<string, Own>): number {
  const distances = new Map([...own].map(([path, file]) => [path, distance(file, undefined)]));
  let total = [...distances.values()].reduce((sum, one) => sum + one, 0);
  let [best, least] = [0, total];
  route.forEach(({ changes }, index) => {
    for (const [path, file] of changes) {
      // A file that is still there has not been removed, however little is in it.
      const now = distance(own.get(path), file) + (!file && own.has(path) ? 2 * A_LINE : 0);
      total += now - (distances.get(path) ?? 0);
      distances.set(path, now);
    }
    if (total <= least) [best, least] = [index + 1, total];
  });
  return best;
}

function unexplained({ slips }: Progress): number {
  return slips.reduce((sum, slip) => sum + countUnexplained(slip), 0);
}

/** Whether all of a part is typed. A slip in what a later part adds does not count against it. */
export function isComplete({ done, next, slips }: Progress, part: number): boolean {
  if (next && next.chapter.part <= part) return false;
  const isBeyond = (done.at(-1)?.chapter.part ?? 0) > part;
  return slips.every(({ origin }) => isBeyond && (origin?.definition.chapter.part ?? part) > part);
}
