// Fence lines and prose that have become a chunk's code.
import { withoutChapterExtension } from "../base/extensions.js";
import { type Definition, endOf, positionInBlock } from "../model/book.js";
import type { ParsedChapter } from "../parse/chapter.js";
import { parseOpening } from "../parse/fences.js";
import { isChunkEnd } from "../parse/markers.js";
import type { Warn } from "./warn.js";

const HEADING = /^#{2,6} \p{L}/u;
const SENTENCE = /^\p{Lu}[\p{L}'’]*,? [^;={}]*(?:[.:!?]| \p{L}+ \p{L}+ \p{L}+)$/u;

export function warnOfStrayProse({ chapter, definitions }: ParsedChapter, warn: Warn): void {
  if (chapter.syntax === "noweb") return;
  for (const definition of definitions) {
    const { fence } = definition.block;
    if (fence) inFence(definition, fence.marker, warn);
    else inBareChunk(definition, warn);
  }
}

function inFence(definition: Definition, marker: string, warn: Warn): void {
  const { chapter, block, row, name } = definition;
  const end = endOf(definition);
  for (let at = row + 1; at < end; at++) {
    const line = block.lines[at] ?? "";
    if (line[0] !== "`" && line[0] !== "~") continue;
    const opensNextChunk = at + 1 === end && end < block.lines.length && !endsWithAt(block, end);
    // A shorter fence is a proper part of the code. One as long cannot be closed inside this one.
    if (!line.startsWith(marker) && !(opensNextChunk && parseOpening(line)?.info[0])) continue;
    const remedy = `close the chunk's fence with ${marker} alone on a line, or make it longer`;
    warn(positionInBlock(chapter, block, at), `this fence line is code of <<${name}>>; ${remedy}`);
    return;
  }
}

function endsWithAt({ lines }: Definition["block"], end: number): boolean {
  return isChunkEnd(lines[end] ?? "");
}

function inBareChunk(definition: Definition, warn: Warn): void {
  const { chapter, block, row, name } = definition;
  const end = endOf(definition);
  const code = block.lines.slice(row + 1, end);
  const at = (index: number) => positionInBlock(chapter, block, row + 1 + index);
  const isFence = (line: string): boolean => parseOpening(line.trimStart()) !== undefined;
  const isEnded = endsWithAt(block, end);
  const fence = code.findIndex(isFence);
  if (fence >= 0 && code.slice(0, fence).every((line) => line.trim() === "")) {
    const cause = `<<${name}>> stands above this fence, so the fence and all up to the next @ is its code`;
    warn(at(fence), `${cause}; move the header inside the fence`);
  } else if (fence >= 0) {
    const isMarkdown = withoutChapterExtension(name) !== name;
    if (isMarkdown && isEnded && code.filter(isFence).length % 2 === 0) return;
    const remedy = "end the chunk with @ above it, or put the chunk in a longer fence";
    warn(at(fence), `this fence line is code of <<${name}>>; ${remedy}`);
  } else if (!isEnded) {
    const prose = code.findIndex((line, index) => code[index - 1] === "" && readsAsProse(line));
    if (prose < 0) return;
    const cause = `this reads as prose, but is code of <<${name}>>, which has no @`;
    warn(at(prose), `${cause}; end the chunk with @`);
  }
}

function readsAsProse(line: string): boolean {
  const start = line.slice(0, 1000).trimEnd();
  return HEADING.test(start) || SENTENCE.test(start);
}
