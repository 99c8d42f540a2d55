import type { Fault, Position } from "../fault.js";
import { endOfLine, findLine, linesThatBegin } from "../lines.js";
import { type Block, type Chapter, type Header, isIgnored, Piece, type Source } from "../model.js";
import { parseOpening } from "./fences.js";
import { isChunkEnd, nearMiss, parseHeader } from "./markers.js";

// Every end of a chunk, header and near miss begins like this.
const MAY_BE_MARKER = linesThatBegin(/@|[^\S\n]*<[^\n=]*=/);

/** Adds the definitions in one of its blocks to a chapter, and reports what looks like a slip. */
export function findDefinitions(
  source: Chapter,
  block: Block,
  index: number,
  faults: Fault[],
): void {
  const isMarkdown = source.syntax === "markdown";
  const text = isIgnored(block) ? "" : block.text;
  let open: Header | undefined;
  let start = 0;
  const close = (end: number): void => {
    if (!open) return;
    const { within, start: offset } = block;
    source.definitions.push(
      new Piece(open.name, open.operator, source, index, within, offset + start, offset + end),
    );
  };
  for (let at = findLine(text, MAY_BE_MARKER, 0); at >= 0; ) {
    const end = endOfLine(text, at);
    const line = text.slice(at, end);
    const isEnd = isChunkEnd(line);
    const header = isEnd ? undefined : parseHeader(line, source.syntax);
    if (header || isEnd) {
      close(at);
      open = header;
      start = end + 1;
    } else if (isMarkdown || !open) {
      // To noweb, whatever follows a reference in a chunk is code.
      const meant = nearMiss(line, open ? "chunk" : isMarkdown ? "fence" : "prose");
      if (meant) faults.push(nearMissFault(meant, startOfRow(source, block, block.rowAt(at))));
    }
    at = findLine(text, MAY_BE_MARKER, end);
  }
  close(text.length);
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
