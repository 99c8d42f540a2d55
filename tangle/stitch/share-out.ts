import { type Pair, pairBetween } from "../base/anchors.js";
import { commonItems, stretchesOf } from "../base/diff.js";

// Among more characters than this, a letter that two texts share is chance.
const LONG = 500;

/**
 * Divides an edited line among the texts that made the old one, such as the two sides of an
 * inline reference and what it stands for. `prefer` picks between two for text added between them.
 * There is no answer if a long stretch was rewritten across the border of two texts.
 */
export function shareOut(
  old: readonly string[],
  edited: string,
  prefer: (candidates: number[], added: string) => number,
): string[] | undefined {
  if (old.length === 1) return [edited];
  const [before, after] = [[...old.join("")], [...edited]];
  const owners = old.flatMap((text, owner) => Array.from(text, () => owner));
  const shares = old.map(() => "");
  const stretches = stretchesOf(pairCharacters(before, after), before.length, after.length);
  for (const { same, from, fromEnd, to, toEnd } of stretches) {
    const added = after.slice(to, toEnd);
    if (same) {
      added.forEach((character, index) => {
        shares[owners[from + index] ?? 0] += character;
      });
      continue;
    }
    const [first = 0, last = old.length - 1] =
      from < fromEnd ? [owners[from], owners[fromEnd - 1]] : [owners[from - 1], owners[from]];
    if (fromEnd - from > LONG && first < last && added.length > 0) return undefined;
    const candidates = Array.from({ length: last - first + 1 }, (_, index) => first + index);
    shares[prefer(candidates, added.join(""))] += added.join("");
  }
  return shares;
}

function pairCharacters(before: string[], after: string[]): Pair[] {
  if (before.length <= LONG) return commonItems(before, after);
  const [old, fresh] = [wordsIn(before), wordsIn(after)];
  const anchors = commonItems(old.words, fresh.words).map(
    ([from, to]): Pair => [old.starts[from] ?? 0, fresh.starts[to] ?? 0],
  );
  return pairBetween(anchors, before, after, commonItems);
}

function wordsIn(characters: readonly string[]): { words: string[]; starts: number[] } {
  const [words, starts]: [string[], number[]] = [[], []];
  let offset = 0;
  for (const [text, word] of characters.join("").matchAll(/([\p{L}\p{N}_]+)|./gsu)) {
    if (word) words.push(word);
    if (word) starts.push(offset);
    offset += [...text].length;
  }
  return { words, starts };
}
