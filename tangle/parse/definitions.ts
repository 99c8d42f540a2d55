import type { Fault, Position } from "../fault.js";
import { findLine } from "../lines.js";
import { type Block, type Header, isIgnored, Piece, type Source } from "../model.js";
import { parseOpening } from "./fences.js";
import { isChunkEnd, nearMiss, parseHeader } from "./markers.js";

// Every header, near miss and end of a chunk has one of these.
const MAY_BE_MARKER = />[\s+:]*=|(?<![^\n])@/g;

/** Adds a block's definitions to `found`, and reports what looks like a slip. */
export function findDefinitions(
  source: Source,
  block: Block,
  found: Piece[],
  faults: Fault[],
): void {
  const isMarkdown = source.syntax === "markdown";
  const text = isIgnored(block) ? "" : block.text;
  let open: Header | undefined;
  let start = 0;
  let line = findLine(text, MAY_BE_MARKER, 0);
  for (; line; line = findLine(text, MAY_BE_MARKER, line.end)) {
    const header = parseHeader(line.text, source.syntax);
    if (header || isChunkEnd(line.text)) {
      if (open) found.push(new Piece(open.name, open.operator, source, block, start, line.start));
      open = header;
      start = line.end + 1;
    } else if (isMarkdown || !open) {
      // To noweb, whatever follows a reference in a chunk is code.
      const meant = nearMiss(line.text, open ? "chunk" : isMarkdown ? "fence" : "prose");
      if (meant)
        faults.push(nearMissFault(meant, startOfRow(source, block, block.rowAt(line.start))));
    }
  }
  if (open) found.push(new Piece(open.name, open.operator, source, block, start, text.length));
  const unclosed = whyUnclosed(block, open !== undefined);
  if (unclosed) {
    const at = { file: source.path, line: block.firstLine - 1, column: block.fence?.column };
    faults.push({ at, message: `unclosed fence: ${unclosed}` });
  }
}

function startOfRow({ path }: Source, { firstLine, margins }: Block, row: number): Position {
  return { file: path, line: firstLine + row, column: (margins?.[row] ?? 0) + 1 };
}

export function nearMissFault(meant: string, at: Position): Fault {
  return {
    at,
    message: `this is nearly a definition; write ${meant} alone at the start of its line`,
  };
}

function whyUnclosed(block: Block, chunkIsOpen: boolean): string | undefined {
  if (!block.fence) return undefined;
  const { marker, endedBy } = block.fence;
  if (endedBy === "fence" && !block.text.includes(marker)) return undefined;
  const { lines, firstLine } = block;
  if (endedBy === "file") return `the file ends with no ${marker}`;
  if (endedBy === "container" && chunkIsOpen) {
    return `its list item or quote ends after line ${firstLine + lines.length - 1} with no ${marker}`;
  }
  // With its own closing line missing, a fence runs on to the next one's.
  const next = lines.findIndex(
    (line, row) =>
      line.startsWith(marker) &&
      parseOpening(line) &&
      parseHeader(lines[row + 1] ?? "", "markdown"),
  );
  return next < 0 ? undefined : `no ${marker} comes before the fence at line ${firstLine + next}`;
}
