import type { Element } from "hast";
import { h } from "hastscript";
import type { Block, Piece } from "../../model.js";
import { isChunkEnd } from "../../parse/markers.js";
import { PROMPT, withoutBlankEnd } from "../../verify/transcripts.js";
import type { Weaving } from "../weaving.js";
import { showChunk } from "./chunk.js";
import { separated, showTokens } from "./code.js";

/** A block's chunks, and whatever stands between them. */
export function showBlock(block: Block, pieces: readonly Piece[], weaving: Weaving): Element[] {
  const language = block.fence?.info[0] ?? "";
  if (block.fence && pieces.length === 0) {
    const isTranscript = language === "console";
    return [isTranscript ? showTranscript(block.lines) : showCode(block.lines, language, weaving)];
  }
  const between = (start: number, end?: number): Element[] => {
    const all = block.lines
      .slice(start, end)
      .map((line) => (isChunkEnd(line) ? line.slice(2).replace(/^%def .*/, "") : line));
    const lines = withoutBlankEnd(all.slice(all.findIndex((line) => line.trim() !== "")));
    if (lines.length === 0) return [];
    if (block.fence) return [showCode(lines, language, weaving)];
    return lines
      .join("\n")
      .split(/\n\s*\n/)
      .map((paragraph) => h("p", paragraph));
  };
  return [
    ...between(0, pieces[0]?.header),
    ...pieces.flatMap((piece, index) => [
      showChunk(piece, weaving),
      ...between(piece.header + 1 + piece.code.length, pieces[index + 1]?.header),
    ]),
  ];
}

export function showCode(lines: readonly string[], language: string, weaving: Weaving): Element {
  const rows = weaving.highlight(lines, language).map((tokens) => h(null, ...showTokens(tokens)));
  return h("div.listing", h("pre", { tabIndex: 0 }, h("code", separated(rows, "\n"))));
}

export function showTranscript(lines: readonly string[]): Element {
  let isContinued = false;
  const rows = lines.map((line) => {
    const prompt = !isContinued && line.startsWith(PROMPT) ? PROMPT : "";
    if (!prompt && !isContinued) return h("samp", line);
    isContinued = line.endsWith("\\");
    return h(null, prompt && h("span.prompt", prompt), h("kbd", line.slice(prompt.length)));
  });
  return h("div.listing.transcript", h("pre", { tabIndex: 0 }, separated(rows, "\n")));
}
