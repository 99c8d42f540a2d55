import { splitLines } from "../base/lines.js";
import { closesFence, type Layout, parseOpening } from "./fences.js";
import { isChunkEnd, parseHeader } from "./markers.js";

// A line that may open a fence, a bare chunk or raw HTML, at any depth of lists and quotes.
const NOTABLE = /^(?:<<|[ \t>*+\-\d.)]*(?:```|~~~|<[A-Za-z/!?]))/;

/**
 * Finds the blocks of a chapter whose fences all stand in column one, far faster than remark.
 * Returns nothing when the chapter has anything that needs a full Markdown parser.
 */
export function scan(text: string, from: number): Layout | undefined {
  const layout: Layout = { blocks: [], strays: [], html: [] };
  const lines = splitLines(text);
  const findBelow = (row: number, test: (line: string) => boolean): number => {
    let below = row + 1;
    while (below < lines.length && !test(lines[below] ?? "")) below++;
    return below;
  };
  for (let row = splitLines(text.slice(0, from)).length; row < lines.length; row++) {
    const line = lines[row] ?? "";
    if (!NOTABLE.test(line)) continue;
    const opening = parseOpening(line);
    if (opening) {
      const { marker, info } = opening;
      const end = findBelow(row, (below) => closesFence(below, marker));
      const fence = {
        marker,
        info,
        column: 1,
        endedBy: end < lines.length ? "fence" : "file",
      } as const;
      layout.blocks.push({ firstLine: row + 2, lines: lines.slice(row + 1, end), fence });
      row = end;
    } else if (parseHeader(line, "markdown")) {
      const end = findBelow(row, isChunkEnd);
      layout.blocks.push({ firstLine: row + 1, lines: lines.slice(row, end + 1) });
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
