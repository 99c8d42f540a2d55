import type { Block } from "../model.js";
import { closesFence, type Layout, parseOpening } from "./fences.js";
import { isChunkEnd, parseHeader } from "./markers.js";

// A fence that is indented or inside a list or quote, or raw HTML that could hide one.
const NEEDS_REMARK = /^[ \t>*+\-\d.)]+(?:```|~~~)|^[ \t>*+\-\d.)]*<[A-Za-z/!?]/;

/**
 * Finds the blocks of a chapter whose fences all stand in column one, far faster than remark.
 * Returns nothing when the chapter has anything that needs a full Markdown parser.
 */
export function scan(lines: readonly string[], start: number): Layout | undefined {
  const blocks: Block[] = [];
  const strays: number[] = [];
  for (let index = start; index < lines.length; index++) {
    const line = lines[index] ?? "";
    const first = line.charAt(0);
    const opening = first === "`" || first === "~" ? parseOpening(line) : undefined;
    if (opening) {
      const end = findLine(lines, index + 1, (text) => closesFence(text, opening.marker));
      const { marker, info } = opening;
      const endedBy = end < lines.length ? "fence" : "file";
      const fence = { marker, column: 1, info, endedBy } as const;
      blocks.push({ firstLine: index + 2, lines: lines.slice(index + 1, end), fence });
      index = end;
    } else if (first === "<" && parseHeader(line, "markdown")) {
      const end = findLine(lines, index + 1, isChunkEnd);
      blocks.push({ firstLine: index + 1, lines: lines.slice(index, end + 1) });
      index = end;
    } else if (line.startsWith("<<")) {
      strays.push(index);
    } else if (NEEDS_REMARK.test(line)) {
      return undefined;
    }
  }
  return { blocks, strays, swallowed: [] };
}

function findLine(lines: readonly string[], from: number, test: (line: string) => boolean): number {
  let index = from;
  while (index < lines.length && !test(lines[index] ?? "")) index++;
  return index;
}
