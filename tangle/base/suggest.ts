const LONGEST_COMPARED = 200;

/** The candidate that takes the fewest edits to reach, if it is near enough to be a slip. */
export function nearest(
  word: string,
  candidates: Iterable<string>,
  mostEdits?: number,
): string | undefined {
  const wanted = word.trim().toLowerCase();
  if (wanted.length > LONGEST_COMPARED) return undefined;
  let best: string | undefined;
  let bound = (mostEdits ?? Math.max(2, Math.floor(wanted.length / 2))) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - wanted.length) >= bound) continue;
    const distance = editDistance(wanted, candidate.toLowerCase(), bound);
    if (distance < bound) [best, bound] = [candidate, distance];
  }
  return best;
}

/** Levenshtein distance, which gives up once it must reach the bound. */
function editDistance(from: string, to: string, bound: number): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++) {
      const swap = (row[j] ?? 0) + (from[i] === to[j] ? 0 : 1);
      next.push(Math.min(swap, (row[j + 1] ?? 0) + 1, (next[j] ?? 0) + 1));
    }
    if (Math.min(...next) >= bound) return bound;
    row = next;
  }
  return row[to.length] ?? bound;
}
