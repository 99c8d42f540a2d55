import { groupBy } from "../base/group.js";
import { matchTokens } from "./match-tokens.js";
import { type Token, tokensOf } from "./tokens.js";

/** What became of each line of a file. */
export interface Alignment {
  /** For each old line, the lines that stand for it now: none if it was removed, several if split. */
  readonly becomes: string[][];
  /** For each old line, and for the end of the file, the new lines that come before it. */
  readonly inserted: string[][];
  /** For each old line that has words, the share of them that were found again. */
  readonly found: ReadonlyMap<number, number>;
  readonly joins: readonly Join[];
}

/** A new line in which the end of one old line meets the start of the next. */
export interface Join {
  readonly line: number;
  readonly upper: number;
  readonly lower: number;
}

/** A token, and the token that it has become. */
interface Match {
  readonly old: Token;
  readonly fresh: Token;
  /** The token before it in the old file, blank lines aside. */
  readonly follows?: Token;
}

type Owners = (number | undefined)[];

export function align(before: readonly string[], after: readonly string[]): Alignment {
  const [old, fresh] = tokensOf(before, after);
  const pairs = matchTokens({ lines: before, tokens: old }, { lines: after, tokens: fresh });
  const matches = pairs.map(([from, to]): Match => {
    let previous = from - 1;
    while (old[from]?.kind !== "blank" && old[previous]?.kind === "blank") previous--;
    return { old: old[from] as Token, fresh: fresh[to] as Token, follows: old[previous] };
  });
  const byNewLine = groupBy(matches, (match) => match.fresh.line);
  const [oldSizes, freshSizes] = [sizesByLine(old), sizesByLine(fresh)];

  const joins: Join[] = [];
  const owners = after.map((_, line) => {
    const own = byNewLine.get(line) ?? [];
    const size = freshSizes.get(line) ?? 0;
    const seams = 2 * sizeOf(own, "fresh") > size ? joinsAmong(own) : [];
    for (const join of seams) joins.push(join);
    const [best = []] = [...groupBy(own, (match) => match.old.line).values()].sort(
      (a, b) => sizeOf(b, "old") - sizeOf(a, "old"),
    );
    const [owner, shared] = [best[0]?.old.line, sizeOf(best, "old")];
    // A shared bracket or two is chance.
    const isAlike =
      2 * sizeOf(best, "fresh") > size || (shared > 3 && 2 * shared > (oldSizes.get(owner) ?? 0));
    return isAlike || seams.length > 0 ? owner : undefined;
  });
  fillByPosition(owners, before);
  return { ...deal(owners, before, after), found: sharesFound(old, matches), joins };
}

function joinsAmong(matches: readonly Match[]): Join[] {
  return matches.flatMap(({ old, fresh, follows }, index) =>
    follows && follows.line !== old.line && follows === matches[index - 1]?.old
      ? { line: fresh.line, upper: follows.line, lower: old.line }
      : [],
  );
}

/** Lines that resemble nothing take the places of the old lines that nothing resembles. */
function fillByPosition(owners: Owners, old: readonly string[]): void {
  for (let start = 0; start < owners.length; start++) {
    if (owners[start] !== undefined) continue;
    let end = start;
    while (end < owners.length && owners[end] === undefined) end++;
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
}

function deal(owners: Owners, before: readonly string[], after: readonly string[]) {
  const becomes = before.map((): string[] => []);
  const inserted = [...before, ""].map((): string[] => []);
  let gap = 0;
  after.forEach((line, index) => {
    const owner = owners[index];
    if (owner !== undefined) gap = owner + 1;
    (owner === undefined ? inserted[gap] : becomes[owner])?.push(line);
  });
  return { becomes, inserted };
}

function sharesFound(old: readonly Token[], matches: readonly Match[]): Map<number, number> {
  const kept = new Set(matches.filter((m) => m.old.key === m.fresh.key).map((m) => m.old));
  const words = old.filter(({ kind }) => kind === "word");
  const shares = new Map<number, number>();
  for (const [line, own] of groupBy(words, (word) => word.line)) {
    shares.set(line, own.filter((word) => kept.has(word)).length / own.length);
  }
  return shares;
}

function sizesByLine(tokens: readonly Token[]): Map<number | undefined, number> {
  const sizes = new Map<number | undefined, number>();
  for (const { line, size } of tokens) sizes.set(line, (sizes.get(line) ?? 0) + size);
  return sizes;
}

function sizeOf(matches: readonly Match[], side: "old" | "fresh"): number {
  return matches.reduce((sum, match) => sum + match[side].size, 0);
}
