import { type Pair, pairBetween } from "../base/anchors.js";
import { commonItems, type Stretch, stretchesOf } from "../base/diff.js";
import { hasWords, linesOf } from "../base/lines.js";
import type { OutputFile } from "../expand/part.js";
import { mainSpan } from "../locate/origin.js";
import { positionIn } from "../model/book.js";

/** How a file's lines differ from one step to another. */
export interface FileChange {
  readonly before: readonly string[];
  readonly after: readonly string[];
  readonly stretches: readonly Stretch[];
}

/** Lines are paired by their origin first, so that a new closing brace is not taken for an old one. */
export function changeBetween(earlier?: OutputFile, later?: OutputFile): FileChange {
  const [before, after] = [linesOf(earlier?.text ?? ""), linesOf(later?.text ?? "")];
  const byOrigin = commonItems(withOrigins(before, earlier), withOrigins(after, later));
  const pairs = pairBetween(byOrigin, before, after, commonItems);
  return { before, after, stretches: withoutChance(pairs, before, after) };
}

/** A bracket or blank line that two rewritten stretches share only cuts the change in two. */
export function withoutChance(
  pairs: readonly Pair[],
  before: readonly string[],
  after: readonly string[],
): Stretch[] {
  const stretches = stretchesOf(pairs, before.length, after.length);
  const isRewrite = (one?: Stretch) =>
    one !== undefined && one.from < one.fromEnd && one.to < one.toEnd;
  const chance = new Set<number>();
  stretches.forEach(({ same, to, toEnd }, n) => {
    if (!same || !isRewrite(stretches[n - 1]) || !isRewrite(stretches[n + 1]) || toEnd - to > 1)
      return;
    if (!hasWords(after[to] ?? "") && (stretches[n + 1]?.toEnd ?? 0) - toEnd > 1) chance.add(to);
  });
  return stretchesOf(
    pairs.filter(([, to]) => !chance.has(to)),
    before.length,
    after.length,
  );
}

function withOrigins(lines: readonly string[], file?: OutputFile): string[] {
  const origins = file?.origins() ?? [];
  return lines.map((text, row) => {
    const visit = mainSpan(origins[row] ?? [])?.visit;
    const at = visit && positionIn(visit.definition, visit.index);
    return `${at?.file}:${at?.line}:${text}`;
  });
}
