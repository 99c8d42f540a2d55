import { groupBy } from "../base/group.js";

/** A word or a sign. A line with neither has one token of the kind "blank". */
export interface Token {
  readonly kind: "word" | "sign" | "blank";
  /** Equal for tokens that differ only by the style of a quote, or by a rename. */
  readonly key: string;
  readonly size: number;
  readonly line: number;
}

export const WORD = /[\p{L}\p{N}_]+/gu;
// Formatters add and drop commas and semicolons, so those say nothing about a line.
const TOKEN = new RegExp(`(${WORD.source})|[^\\s,;]`, "gu");

/** The tokens of a file before and after an edit. */
export function tokensOf(before: readonly string[], after: readonly string[]): [Token[], Token[]] {
  const [old, fresh] = [scan(before), scan(after)];
  const oldNames = findRenames(old, fresh);
  const renamed = fresh.map((token) => {
    const key = oldNames.get(token.key);
    return key ? { ...token, key } : token;
  });
  return [old, renamed];
}

function scan(lines: readonly string[]): Token[] {
  return lines.flatMap((text, line) => {
    const tokens = Array.from(text.matchAll(TOKEN), ([token, word]): Token => {
      const key = token === "'" ? '"' : token;
      return { kind: word ? "word" : "sign", key, size: token.length, line };
    });
    return tokens.length > 0 ? tokens : [{ kind: "blank", key: text.trim(), size: 1, line }];
  });
}

/** A word that is gone was renamed if a new word is used just as often. Maps new to old. */
function findRenames(old: readonly Token[], fresh: readonly Token[]): Map<string, string> {
  const usesOfWords = (tokens: readonly Token[]): Map<string, Token[]> =>
    groupBy(
      tokens.filter(({ kind }) => kind === "word"),
      ({ key }) => key,
    );
  const [before, after] = [usesOfWords(old), usesOfWords(fresh)];
  const ownWordsByCount = (own: typeof before, other: typeof before) =>
    groupBy(
      [...own.keys()].filter((word) => !other.has(word)),
      (word) => own.get(word)?.length,
    );
  const gone = ownWordsByCount(before, after);
  const oldNames = new Map<string, string>();
  for (const [count, words] of ownWordsByCount(after, before)) {
    const candidates = gone.get(count);
    if (count === 1 || candidates?.length !== words.length) continue;
    for (const [nth, word] of words.entries()) oldNames.set(word, candidates[nth] ?? word);
  }
  return oldNames;
}
