import { compareLists } from "../base/diff.js";

/**
 * Divides an edited line among the texts that made the old one, such as the two sides of an
 * inline reference and what it stands for. `prefer` picks between two for text added between them.
 */
export function shareOut(
  old: readonly string[],
  edited: string,
  prefer: (candidates: number[], added: string) => number,
): string[] {
  if (old.length === 1) return [edited];
  const [before, after] = [[...old.join("")], [...edited]];
  const owners = old.flatMap((text, owner) => Array.from(text, () => owner));
  const shares = old.map(() => "");
  for (const { same, from, fromEnd, to, toEnd } of compareLists(before, after)) {
    const added = after.slice(to, toEnd);
    if (same) {
      added.forEach((character, index) => {
        shares[owners[from + index] ?? 0] += character;
      });
      continue;
    }
    const [first = 0, last = old.length - 1] =
      from < fromEnd ? [owners[from], owners[fromEnd - 1]] : [owners[from - 1], owners[from]];
    const candidates = Array.from({ length: last - first + 1 }, (_, index) => first + index);
    shares[prefer(candidates, added.join(""))] += added.join("");
  }
  return shares;
}
