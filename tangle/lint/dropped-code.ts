// Code that the chapter shows with a chunk, and that does not reach the file as shown.
import { splitLines } from "../base/lines.js";
import { type Definition, endOf, isVerbatim, positionInBlock } from "../model/book.js";
import type { ParsedChapter } from "../parse/chapter.js";
import { parseOpening } from "../parse/fences.js";
import { startsWithPrompt } from "../parse/transcripts.js";
import { firstLineOf } from "./suspects.js";
import { OR_IGNORE, type Warn } from "./warn.js";

const SAYS_NOTHING = /^@?\s*$|^@ %def\s/;
const HUNK_HEADER = /^@@ -\d+(,\d+)? \+\d+(,\d+)? @@/;

export function warnOfDroppedCode({ chapter, definitions }: ParsedChapter, warn: Warn): void {
  if (chapter.syntax === "noweb") return;
  const cutShort: Definition[] = [];
  definitions.forEach((definition, index) => {
    const { block } = definition;
    const end = endOf(definition);
    const next = definitions[index + 1];
    if (!isVerbatim(block)) warnOfLostAt(definition, warn);
    if (block.fence) {
      if (definitions[index - 1]?.block !== block) warnOfLinesAbove(definition, warn);
      warnOfLinesBelow(definition, next?.block === block ? next.row : block.lines.length, warn);
    } else if (next?.block !== block && !SAYS_NOTHING.test(block.lines[end] ?? "")) {
      cutShort.push(definition);
    }
  });
  if (cutShort.length === 0) return;

  // After a bare chunk, "@ text" starts the prose. Only a spare @ below shows that it was code.
  const lines = splitLines(chapter.text);
  const following = new Map(chapter.blocks.map((block, n) => [block, chapter.blocks[n + 1]]));
  for (const definition of cutShort) {
    const { block } = definition;
    const end = endOf(definition);
    const below = lines.slice(block.firstLine + end, firstLineOf(following.get(block)) - 1);
    if (below.includes("@")) warnOfEarlyEnd(definition, "put the chunk in a verbatim fence", warn);
  }
}

function warnOfLinesAbove({ chapter, block, row, name }: Definition, warn: Warn): void {
  const first = row > 0 ? block.lines.findIndex((line) => !SAYS_NOTHING.test(line)) : row;
  if (first === row) return;
  if (startsWithPrompt(block)) {
    const cause = `the header of <<${name}>> makes this fence a chunk, so its commands are not run`;
    warn(
      positionInBlock(chapter, block, first),
      `${cause}; give the chunk a fence of its own, ${OR_IGNORE}`,
    );
    return;
  }
  const remedy = parseOpening(block.lines[row - 1] ?? "")
    ? "take the chunk's fence out of this one, or mark this one ignore if it is only shown"
    : "move them below it, or out of the fence";
  const message = `the lines above the header of <<${name}>> reach no file; ${remedy}`;
  warn(positionInBlock(chapter, block, first), message);
}

function warnOfLinesBelow(definition: Definition, until: number, warn: Warn): void {
  for (let row = endOf(definition); row < until; row++) {
    if (SAYS_NOTHING.test(definition.block.lines[row] ?? "")) continue;
    warnOfEarlyEnd(definition, "mark the fence verbatim; prose belongs outside it", warn);
    return;
  }
}

function warnOfEarlyEnd(definition: Definition, remedy: string, warn: Warn): void {
  const { chapter, block, name } = definition;
  const end = endOf(definition);
  warn(
    positionInBlock(chapter, block, end),
    `this @ ends <<${name}>>, so what follows it is dropped; write @@ for a literal @, or ${remedy}`,
  );
}

/** `@@` is an escape, but a patch or a Ruby class variable means both. */
function warnOfLostAt(definition: Definition, warn: Warn): void {
  const { chapter, block, row, name } = definition;
  const end = endOf(definition);
  for (let at = row + 1; at < end; at++) {
    const line = block.lines[at] ?? "";
    if (line[0] !== "@") continue;
    const isRuby = /^(ruby|rb)$/.test(block.fence?.info[0] ?? "") || name.endsWith(".rb");
    if (!HUNK_HEADER.test(line) && !(isRuby && /^@@\w/.test(line))) continue;
    const message = "@@ in column one is written as one @; write @@@, or use a verbatim fence";
    warn(positionInBlock(chapter, block, at), message);
  }
}
