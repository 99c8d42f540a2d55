import { splitLines } from "../base/lines.js";
import type { ParsedChapter } from "../parse/chapter.js";
import { closesFence, parseOpening } from "../parse/fences.js";
import { firstLineOf } from "./suspects.js";

/** What surrounds a line that is in no block. `off` is a comment, or a fence marked `ignore`. */
export type Surrounding = "prose" | "front matter" | "html" | "open comment" | "fence" | "off";

export interface Surroundings {
  readonly lines: readonly string[];
  /** One for each of `lines`. */
  readonly kinds: readonly Surrounding[];
}

/** Indentation, and the marks of lists, quotes, footnotes and definition lists. */
const MARGIN = /^(?:[ \t>]|[-+*:][ \t]|\d{1,9}[.)][ \t]|\[\^[^\]]{1,99}\]:){0,999}/;

export function withoutMargin(line: string): string {
  return line.replace(MARGIN, "");
}

export function surroundingsOf({ chapter, html }: ParsedChapter): Surroundings {
  const lines = splitLines(chapter.text);
  const kinds = lines.map((): Surrounding => "prose");
  kinds.fill(
    "front matter",
    0,
    splitLines(chapter.text.slice(0, chapter.frontMatterLength)).length,
  );
  for (const { first, last } of html) kinds.fill("html", first - 1, last);
  let start = 0;
  for (const block of [...chapter.blocks, undefined]) {
    const end = Math.min(firstLineOf(block) - 1, lines.length);
    markFences(lines, kinds, start, end);
    markComments(lines, kinds, start, end);
    const closingLines = block?.fence?.endedBy === "fence" ? 1 : 0;
    if (block) start = block.firstLine - 1 + block.lines.length + closingLines;
  }
  return { lines, kinds };
}

/** Finds the fences that CommonMark does not see, as under an admonition. */
function markFences(lines: string[], kinds: Surrounding[], start: number, end: number): void {
  let open: { marker: string; info: string[]; row: number } | undefined;
  for (let row = start; row < end; row++) {
    const text = withoutMargin(lines[row] ?? "");
    if (!open) {
      const opening = parseOpening(text);
      open = opening && { ...opening, row };
    } else if (closesFence(text, open.marker)) {
      if (open.info.includes("ignore")) kinds.fill("off", open.row, row);
      else if (kinds[open.row] === "prose") kinds.fill("fence", open.row + 1, row);
      open = undefined;
    }
  }
}

function markComments(lines: string[], kinds: Surrounding[], start: number, end: number): void {
  let open: number | undefined;
  for (let row = start; row < end; row++) {
    const text = lines[row] ?? "";
    const mayOpen = kinds[row] === "html" || withoutMargin(text).startsWith("<!--");
    const opensAt = mayOpen ? text.lastIndexOf("<!--") : -1;
    const closesAt = text.indexOf("-->");
    // A comment that is ended only by the next one's --> was left open by mistake.
    const isOwnEnd = closesAt >= 0 && (opensAt < 0 || closesAt < opensAt);
    if (open !== undefined && isOwnEnd) kinds.fill("off", open, row + 1);
    if (opensAt >= 0 || closesAt >= 0) {
      open = opensAt > text.lastIndexOf("-->") ? row : undefined;
    } else if (open !== undefined && kinds[row] === "html") kinds[row] = "open comment";
  }
}
