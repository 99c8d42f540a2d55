import { type Pair, pairBetween } from "../base/anchors.js";
import { commonItems } from "../base/diff.js";
import { groupBy } from "../base/group.js";
import type { Token } from "./tokens.js";

// An edit to no more lines than this was probably typed, so its untouched lines can be trusted.
const FEW_LINES = 12;

export interface Version {
  readonly lines: readonly string[];
  readonly tokens: readonly Token[];
}

/**
 * Pairs the tokens of two versions of a file. Untouched lines are the best guide to an edit by
 * hand. After a formatter they are mostly braces and blanks that match by chance, while the words
 * still come in the same order.
 */
export function matchTokens(old: Version, fresh: Version): Pair[] {
  const countLost = (pairs: readonly Pair[]): number =>
    old.tokens.filter(({ kind }) => kind !== "blank").length -
    pairs.filter(([from, to]) => {
      const token = old.tokens[from];
      return token?.kind !== "blank" && token?.key === fresh.tokens[to]?.key;
    }).length;

  const untouched = untouchedLines(old.lines, fresh.lines);
  const byLines = followLines(untouched, old.tokens, fresh.tokens);
  const lostByLines = countLost(byLines);
  if (lostByLines === 0) return byLines;
  const byWords = followWords(old.tokens, fresh.tokens);
  const lostByWords = countLost(byWords);
  const isSmall = old.lines.length - untouched.length <= FEW_LINES;
  return (isSmall ? lostByWords === 0 : lostByWords < lostByLines) ? byWords : byLines;
}

function untouchedLines(before: readonly string[], after: readonly string[]): Pair[] {
  // Ignoring indentation follows a block that was shifted, but otherwise confuses closing braces.
  const trim = (lines: readonly string[]): string[] => lines.map((line) => line.trim());
  const [exact, shifted] = [commonItems(before, after), commonItems(trim(before), trim(after))];
  return shifted.length > exact.length ? shifted : exact;
}

/** Pairs the tokens of lines that have the same ones, and then compares what lies between. */
function followLines(lines: Pair[], old: readonly Token[], fresh: readonly Token[]): Pair[] {
  const [before, after] = [indexesByLine(old), indexesByLine(fresh)];
  const anchors = lines.flatMap(([from, to]) =>
    (before[from] ?? []).map((index, nth): Pair => [index, after[to]?.[nth] ?? 0]),
  );
  return pairBetween(anchors, old, fresh, commonTokens);
}

/** Pairs the words, and then what lies between them by its shape. */
function followWords(old: readonly Token[], fresh: readonly Token[]): Pair[] {
  const [oldPlaces, freshPlaces] = [sharedWords(old, fresh), sharedWords(fresh, old)];
  const anchors = matchWords(
    oldPlaces.flatMap((index) => old[index] ?? []),
    freshPlaces.flatMap((index) => fresh[index] ?? []),
  ).map(([from, to]): Pair => [oldPlaces[from] ?? 0, freshPlaces[to] ?? 0]);
  const shape = ({ kind, key }: Token): string => (kind === "word" ? kind : key);
  return pairBetween(anchors, old, fresh, (a, b) => commonItems(a.map(shape), b.map(shape)));
}

/** Keeps the words of a line together, unless wrapping has made repeated lines a false guide. */
function matchWords(old: readonly Token[], fresh: readonly Token[]): Pair[] {
  const outline = (words: readonly Token[]): string[] =>
    indexesByLine(words).map((line) => line.map((index) => words[index]?.key).join(" "));
  const loose = commonTokens(old, fresh);
  if (loose.length === old.length && loose.length === fresh.length) return loose;
  const together = followLines(commonItems(outline(old), outline(fresh)), old, fresh);
  return 2 * (old.length - loose.length) < old.length - together.length ? loose : together;
}

function commonTokens(old: readonly Token[], fresh: readonly Token[]): Pair[] {
  const keyOf = ({ key }: Token): string => key;
  return commonItems(old.map(keyOf), fresh.map(keyOf));
}

function indexesByLine(tokens: readonly Token[]): number[][] {
  return [...groupBy(tokens.keys(), (index) => tokens[index]?.line).values()];
}

function sharedWords(tokens: readonly Token[], others: readonly Token[]): number[] {
  const known = new Set(others.map(({ key }) => key));
  return tokens.flatMap(({ kind, key }, index) => (kind === "word" && known.has(key) ? index : []));
}
