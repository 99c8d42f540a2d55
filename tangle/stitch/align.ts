import { commonItems, compareLists } from "../base/diff.js";

/** What became of each line of a file. */
export interface Alignment {
  /** For each old line, the lines that stand for it now: none if it was removed, several if split. */
  readonly becomes: string[][];
  /** For each old line, and for the end of the file, the new lines that come before it. */
  readonly inserted: string[][];
}

export function align(before: readonly string[], after: readonly string[]): Alignment {
  const becomes = before.map((): string[] => []);
  const inserted = [...before, ""].map((): string[] => []);
  // Ignoring indentation follows a block that was shifted, but otherwise confuses closing braces.
  const [a, b] = [before, after].map((lines) => lines.map((line) => line.trim())) as [
    string[],
    string[],
  ];
  const isShifted = commonItems(a, b).length > commonItems(before, after).length;

  for (const { same, from, fromEnd, to, toEnd } of isShifted
    ? compareLists(a, b)
    : compareLists(before, after)) {
    const fresh = after.slice(to, toEnd);
    const owners = same
      ? fresh.map((_, index) => index)
      : findOwners(before.slice(from, fromEnd), fresh);
    let gap = from;
    fresh.forEach((line, index) => {
      const owner = owners[index];
      if (owner !== undefined) gap = from + owner + 1;
      (owner === undefined ? inserted[gap] : becomes[from + owner])?.push(line);
    });
  }
  return { becomes, inserted };
}

type Owners = (number | undefined)[];

/** For each new line of a changed stretch, the old line that it is a version or a piece of. */
function findOwners(old: readonly string[], fresh: readonly string[]): Owners {
  const owners = ownersByWords(old, fresh);
  for (let start = 0; start < owners.length; start++) {
    if (owners[start] !== undefined) continue;
    let end = start;
    while (end < owners.length && owners[end] === undefined) end++;
    // Lines that resemble nothing take the places of the old lines that nothing resembles.
    const [previous = -1, next = old.length] = [owners[start - 1], owners[end]];
    const unclaimed = Array.from(
      { length: Math.max(0, next - previous - 1) },
      (_, n) => previous + 1 + n,
    );
    const withText = unclaimed.filter((index) => old[index]?.trim());
    const free = withText.length >= end - start ? withText : unclaimed;
    for (let index = start; index < end; index++) {
      owners[index] = previous === next ? previous : free[index - start];
    }
    start = end;
  }
  return owners;
}

function ownersByWords(old: readonly string[], fresh: readonly string[]): Owners {
  const [oldWords, freshWords] = [wordsOf(old), wordsOf(fresh)];
  const shared = fresh.map(() => new Map<number, number>());
  for (const [from, to] of commonItems(oldWords.words, freshWords.words)) {
    const [owner = 0, counts] = [oldWords.lines[from], shared[freshWords.lines[to] ?? 0]];
    counts?.set(owner, (counts.get(owner) ?? 0) + (oldWords.words[from]?.length ?? 0));
  }
  const sizeOf = (line = ""): number => line.replace(/\s/g, "").length;
  return shared.map((counts, index) => {
    const [owner, size = 0] = [...counts].sort((x, y) => y[1] - x[1])[0] ?? [];
    // A shared bracket or two is chance.
    const isAlike =
      2 * size > sizeOf(fresh[index]) || (size > 3 && 2 * size > sizeOf(old[owner ?? 0]));
    return isAlike ? owner : undefined;
  });
}

function wordsOf(text: readonly string[]): { words: string[]; lines: number[] } {
  const byLine = text.map((line) => line.match(/[\p{L}\p{N}_]+|\S/gu) ?? []);
  return { words: byLine.flat(), lines: byLine.flatMap((words, line) => words.map(() => line)) };
}
