import type { Fault, Position } from "../base/fault.js";
import {
  type Block,
  type Chapter,
  type Definition,
  isIgnored,
  isVerbatim,
  positionInBlock,
} from "../model/book.js";
import { parseOpening } from "./fences.js";
import { isChunkEnd, nearMiss, parseHeader } from "./markers.js";

/** A definition whose code has not been read yet. */
export interface Outline extends Omit<Definition, "code"> {
  /** The row after its last line. */
  end: number;
}

/** Finds the definitions in one of a chapter's blocks, and reports what looks like a slip. */
export function findDefinitions(chapter: Chapter, block: Block, faults: Fault[]): Outline[] {
  const isMarkdown = chapter.syntax === "markdown";
  const lines = isIgnored(block) ? [] : block.lines;
  const outlines: Outline[] = [];
  let open: Outline | undefined;
  const isOneChunk = isVerbatim(block);
  lines.forEach((line, row) => {
    if (open && isOneChunk) return;
    const header = parseHeader(line, chapter.syntax);
    if (header || isChunkEnd(line)) {
      if (open) open.end = row;
      open = header && {
        name: header.name,
        operator: header.operator,
        chapter,
        block,
        row,
        end: lines.length,
      };
      if (open) outlines.push(open);
    } else if (isMarkdown || !open) {
      // To noweb, whatever follows a reference in a chunk is code.
      const meant = nearMiss(line, open ? "chunk" : isMarkdown ? "fence" : "prose");
      if (meant) faults.push(nearMissFault(meant, positionInBlock(chapter, block, row)));
    }
  });
  const unclosed = whyUnclosed(block, open !== undefined);
  if (unclosed) {
    const at = { file: chapter.path, line: block.firstLine - 1, column: block.fence?.column };
    faults.push({ at, message: `unclosed fence: ${unclosed}` });
  }
  return outlines;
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
