import { type Fault, formatPosition } from "../base/fault.js";
import { nearest } from "../base/suggest.js";
import { type Definition, positionIn, typedLine } from "../model/book.js";
import { keyOf, type Line, type Link, type PatchedLines } from "./patched-lines.js";

const MOST_CANDIDATES = 3;

/** A line of a patch that repeats a line of the chunk, to keep it or to remove it. */
export interface Quote {
  readonly patch: Line;
  readonly quoted: Line;
  readonly startsHunk: boolean;
}

/** Changes the lines hunk by hunk, as far as the first that has not exactly one place. */
export function applyPatch(
  lines: PatchedLines,
  patch: Definition,
  quotes: Quote[],
): Fault | undefined {
  for (const hunk of hunksOf(patch)) {
    const sought = hunk.filter((index) => patch.signs?.[index] !== "+");
    const places = sought.length > 0 ? lines.find(sought.map((n) => keyOf(patch.code[n]))) : [];
    const hasPlace = sought.length > 0 ? places.length === 1 : lines.isEmpty();
    if (!hasPlace) return explain(lines, patch, hunk, sought, places);

    let next = places[0];
    let previous = next?.previous;
    for (const index of hunk) {
      const [line, sign] = [{ definition: patch, index }, patch.signs?.[index]];
      if (sign === "+") previous = lines.insertAfter(previous, line);
      if (sign === "+" || !next) continue;
      quotes.push({ patch: line, quoted: next, startsHunk: index === sought[0] });
      if (sign === "-") lines.remove(next);
      else previous = next;
      next = next.next;
    }
  }
  return undefined;
}

/** The indexes of each hunk's lines. */
function hunksOf({ signs = [] }: Definition): number[][] {
  const hunks: number[][] = [[]];
  signs.forEach(
    (sign, index) => void (sign === "..." ? hunks.push([]) : hunks.at(-1)?.push(index)),
  );
  return hunks.filter((hunk) => hunk.length > 0);
}

function explain(
  lines: PatchedLines,
  patch: Definition,
  [first = 0]: readonly number[],
  sought: readonly number[],
  places: readonly Link[],
): Fault {
  const at = { ...positionIn(patch, first), column: positionIn(patch).column };
  const hunk = `this hunk of <<${patch.name}>>~=`;
  if (sought.length === 0) {
    const remedy = "add a line of context that starts with a space, or use += to add at the end";
    return { at, message: `${hunk} does not say where its lines go; ${remedy}` };
  }
  if (places.length > 1) {
    const message = `${hunk} matches ${places.length} places; add context until it matches one`;
    const shown = lines
      .all()
      .filter((link) => places.includes(link))
      .slice(0, MOST_CANDIDATES);
    return {
      at,
      message,
      detail: shown.map((link) => `  ${placeOf(link)}: ${typed(link)}`).join("\n"),
    };
  }
  const remedy = "make its kept and removed lines the same as the chunk's, indentation included";
  const detail = nearMisses(lines.all(), patch, sought).join("\n");
  return { at, message: `${hunk} matches no place in the chunk; ${remedy}`, detail };
}

/** The places where most of a hunk's lines fit, each with the first line that does not. */
function nearMisses(
  links: readonly Link[],
  patch: Definition,
  sought: readonly number[],
): string[] {
  const keys = sought.map((index) => keyOf(patch.code[index]));
  const scoreAt = (start: number): number =>
    keys.filter((key, n) => key.trim() !== "" && links[start + n]?.key.trim() === key.trim())
      .length;
  const scores = links.map((_, start) => scoreAt(start));
  const best = scores.reduce((a, b) => Math.max(a, b), 1);
  const starts = [...scores.keys()].filter((start) => scores[start] === best);
  if (starts.length === 0) {
    const guess = nearest(
      keys[0] ?? "",
      links.map(({ key }) => key.trim()),
    );
    const start = links.findIndex(({ key }) => key.trim() === guess);
    if (start < 0)
      return links
        .slice(0, 1)
        .map((link) => `  nothing is near; the chunk starts at ${placeOf(link)}`);
    starts.push(start);
  }
  return starts.slice(0, MOST_CANDIDATES).flatMap((start) => {
    const miss = keys.findIndex((key, n) => links[start + n]?.key !== key);
    const [link, wanted] = [links[start + miss], { definition: patch, index: sought[miss] ?? 0 }];
    return [
      `  nearest is ${placeOf(link ?? (links.at(-1) as Link))}`,
      `    the chunk has: ${link ? typed(link) : "no more lines"}`,
      `    the patch has: ${typed(wanted)}`,
    ];
  });
}

function placeOf({ definition, index }: Line): string {
  return formatPosition({ ...positionIn(definition, index), column: undefined });
}

function typed({ definition, index }: Line): string {
  return `"${typedLine(definition, index).slice(0, 200)}"`;
}
