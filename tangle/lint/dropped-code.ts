// Code that the chapter shows with a chunk, and that does not reach the file as shown.
import { splitLines } from "../base/lines.js";
import { isVerbatim, positionInBlock } from "../model/book.js";
import type { ParsedChapter } from "../parse/chapter.js";
import type { Outline } from "../parse/definitions.js";
import { parseOpening } from "../parse/fences.js";
import { firstLineOf } from "./suspects.js";
import type { Warn } from "./warn.js";

const SAYS_NOTHING = /^@?\s*$|^@ %def\s/;
const HUNK_HEADER = /^@@ -\d+(,\d+)? \+\d+(,\d+)? @@/;

export function warnOfDroppedCode({ chapter, outlines }: ParsedChapter, warn: Warn): void {
  if (chapter.syntax === "noweb") return;
  const cutShort: Outline[] = [];
  outlines.forEach((outline, index) => {
    const { block, end } = outline;
    const next = outlines[index + 1];
    if (!isVerbatim(block)) warnOfLostAt(outline, warn);
    if (block.fence) {
      if (outlines[index - 1]?.block !== block) warnOfLinesAbove(outline, warn);
      warnOfLinesBelow(outline, next?.block === block ? next.row : block.lines.length, warn);
    } else if (next?.block !== block && !SAYS_NOTHING.test(block.lines[end] ?? "")) {
      cutShort.push(outline);
    }
  });
  if (cutShort.length === 0) return;

  // After a bare chunk, "@ text" starts the prose. Only a spare @ below shows that it was code.
  const lines = splitLines(chapter.text);
  const following = new Map(chapter.blocks.map((block, n) => [block, chapter.blocks[n + 1]]));
  for (const outline of cutShort) {
    const { block, end } = outline;
    const below = lines.slice(block.firstLine + end, firstLineOf(following.get(block)) - 1);
    if (below.includes("@")) warnOfEarlyEnd(outline, "put the chunk in a verbatim fence", warn);
  }
}

function warnOfLinesAbove({ chapter, block, row, name }: Outline, warn: Warn): void {
  const first = row > 0 ? block.lines.findIndex((line) => !SAYS_NOTHING.test(line)) : row;
  if (first === row) return;
  const remedy = parseOpening(block.lines[row - 1] ?? "")
    ? "take the chunk's fence out of this one, or mark this one ignore if it is only shown"
    : "move them below it, or out of the fence";
  const message = `the lines above the header of <<${name}>> reach no file; ${remedy}`;
  warn(positionInBlock(chapter, block, first), message);
}

function warnOfLinesBelow(outline: Outline, until: number, warn: Warn): void {
  for (let row = outline.end; row < until; row++) {
    if (SAYS_NOTHING.test(outline.block.lines[row] ?? "")) continue;
    warnOfEarlyEnd(outline, "mark the fence verbatim; prose belongs outside it", warn);
    return;
  }
}

function warnOfEarlyEnd({ chapter, block, end, name }: Outline, remedy: string, warn: Warn): void {
  warn(
    positionInBlock(chapter, block, end),
    `this @ ends <<${name}>>, so what follows it is dropped; write @@ for a literal @, or ${remedy}`,
  );
}

/** `@@` is an escape, but a patch or a Ruby class variable means both. */
function warnOfLostAt({ chapter, block, row, end, name }: Outline, warn: Warn): void {
  for (let at = row + 1; at < end; at++) {
    const line = block.lines[at] ?? "";
    if (line[0] !== "@") continue;
    const isRuby = /^(ruby|rb)$/.test(block.fence?.info[0] ?? "") || name.endsWith(".rb");
    if (!HUNK_HEADER.test(line) && !(isRuby && /^@@\w/.test(line))) continue;
    const message = "@@ in column one is written as one @; write @@@, or use a verbatim fence";
    warn(positionInBlock(chapter, block, at), message);
  }
}
