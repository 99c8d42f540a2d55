import { splitLines } from "../base/lines.js";
import type { Fence } from "../model/book.js";
import { isBlank } from "./code-line.js";
import { closesFence, type Layout, parseOpening } from "./fences.js";
import { isChunkEnd, parseHeader } from "./markers.js";

// A line that may open a fence, a bare chunk or raw HTML, at any depth of lists and quotes.
const NOTABLE = /^(?:<<|[ \t>*+\-\d.)]*(?:```|~~~|<[A-Za-z/!?]))/;
// The HTML that folds a solution away. Such a block runs to the next blank line.
const FOLD = /^<\/?(?:details|summary)[ >]/;

/**
 * Finds the blocks of a chapter whose fences all stand in column one, far faster than remark.
 * Returns nothing when the chapter has anything that needs a full Markdown parser.
 */
export function scan(text: string, from: number): Layout | undefined {
  const layout: Layout = { blocks: [], strays: [], html: [] };
  const lines = splitLines(text);
  // Most of a chapter's fences are alike, and can share one description.
  const fences = new Map<string, Fence>();
  for (let row = splitLines(text.slice(0, from)).length; row < lines.length; row++) {
    const line = lines[row] ?? "";
    if (!NOTABLE.test(line)) continue;
    const fence = fences.get(line) ?? learnFence(line, fences);
    if (fence) {
      let end = row + 1;
      while (end < lines.length && !closesFence(lines[end] ?? "", fence.marker)) end++;
      const ended: Fence = end < lines.length ? fence : { ...fence, endedBy: "file" };
      layout.blocks.push({ firstLine: row + 2, lines: lines.slice(row + 1, end), fence: ended });
      row = end;
    } else if (parseHeader(line, "markdown")) {
      let end = row + 1;
      while (end < lines.length && !isChunkEnd(lines[end] ?? "")) end++;
      layout.blocks.push({ firstLine: row + 1, lines: lines.slice(row, end + 1) });
      row = end;
    } else if (FOLD.test(line)) {
      let end = row + 1;
      while (end < lines.length && !isBlank(lines[end] ?? "")) end++;
      layout.html.push({ first: row + 1, last: end });
      row = end;
    } else if (line.startsWith("<<")) {
      layout.strays.push({ text: line, line: row + 1 });
    } else if (!line.startsWith("```")) {
      // Backticks that open no fence are inline code. Anything else here is for remark.
      return undefined;
    }
  }
  return layout;
}

function learnFence(line: string, fences: Map<string, Fence>): Fence | undefined {
  const opening = parseOpening(line);
  if (opening) fences.set(line, { ...opening, column: 1, endedBy: "fence" });
  return fences.get(line);
}
