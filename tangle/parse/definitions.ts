import type { Fault, Position } from "../base/fault.js";
import {
  type Block,
  type Chapter,
  type CodeLine,
  type Definition,
  type Header,
  isIgnored,
  isVerbatim,
  positionInBlock,
} from "../model/book.js";
import { parseOpening } from "./fences.js";
import { isChunkEnd, nearMiss, parseHeader } from "./markers.js";
import { readSigns } from "./patch.js";

/** A definition whose code is still as typed. `assembleBook` finishes it. */
export interface Unread extends Definition {
  id: number;
  readonly code: CodeLine[];
}

/** Finds the definitions in one of a chapter's blocks, and reports what looks like a slip. */
export function findDefinitions(
  chapter: Chapter,
  block: Block,
  definitions: Unread[],
  faults: Fault[],
): void {
  const isMarkdown = chapter.syntax === "markdown";
  const lines = isIgnored(block) ? [] : block.lines;
  const isOneChunk = isVerbatim(block);
  let open: Header | undefined;
  let start = 0;
  for (let row = 0; row < lines.length && !(open && isOneChunk); row++) {
    const line = lines[row] ?? "";
    const header = parseHeader(line, chapter.syntax);
    if (header || isChunkEnd(line)) {
      if (open) definitions.push(unread(open, chapter, block, start, row, faults));
      open = header;
      start = row;
    } else if (isMarkdown || !open) {
      // To noweb, whatever follows a reference in a chunk is code.
      const meant = nearMiss(line, open ? "chunk" : isMarkdown ? "fence" : "prose");
      if (meant) faults.push(nearMissFault(meant, positionInBlock(chapter, block, row)));
    }
  }
  if (open) definitions.push(unread(open, chapter, block, start, lines.length, faults));
  const unclosed = whyUnclosed(block, open !== undefined);
  if (unclosed) {
    const at = { file: chapter.path, line: block.firstLine - 1, column: block.fence?.column };
    faults.push({ at, message: `unclosed fence: ${unclosed}` });
  }
}

function unread(
  { name, operator }: Header,
  chapter: Chapter,
  block: Block,
  row: number,
  end: number,
  faults: Fault[],
): Unread {
  const code = block.lines.slice(row + 1, end);
  const definition = { name, operator, id: 0, chapter, block, row, code };
  if (operator !== "~=") return definition;
  const signs = readSigns(definition, code, faults);
  return { ...definition, signs, code: code.map((line) => line.slice(1)) };
}

export function nearMissFault(meant: string, at: Position): Fault {
  return {
    at,
    message: `this is nearly a definition; write ${meant} alone at the start of its line, or mark the fence ignore if it is only shown`,
  };
}

function whyUnclosed(block: Block, chunkIsOpen: boolean): string | undefined {
  if (!block.fence) return undefined;
  const { marker, endedBy } = block.fence;
  const { lines, firstLine } = block;
  if (endedBy === "file") return `the file ends with no ${marker}`;
  if (endedBy === "container" && chunkIsOpen) {
    return `its list item or quote ends after line ${firstLine + lines.length - 1} with no ${marker}`;
  }
  // With its own closing line missing, a fence runs on to the next one's.
  for (let row = 0; row < lines.length - 1; row++) {
    const line = lines[row] ?? "";
    if (
      line.startsWith(marker) &&
      parseOpening(line) &&
      parseHeader(lines[row + 1] ?? "", "markdown")
    ) {
      return `no ${marker} comes before the fence at line ${firstLine + row}`;
    }
  }
  return undefined;
}
