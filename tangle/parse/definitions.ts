import type { Fault } from "../fault.js";
import { type Block, type Definition, isIgnored, type Source } from "../model.js";
import { parseOpening } from "./fences.js";
import { isChunkEnd, nearMiss, parseHeader } from "./markers.js";

/** Cuts a block into its definitions, and reports what looks like a slip. */
export function findDefinitions(source: Source, block: Block, faults: Fault[]): Definition[] {
  const definitions: Definition[] = [];
  const isMarkdown = source.syntax === "markdown";
  const lines = isIgnored(block) ? [] : block.lines;
  let open: string[] | undefined;
  for (let row = 0; row < lines.length; row++) {
    const line = lines[row] ?? "";
    const header = parseHeader(line, source.syntax);
    if (header) {
      open = [];
      const { name, operator } = header;
      definitions.push({ name, operator, source, block, header: row, code: open });
    } else if (isChunkEnd(line)) {
      open = undefined;
    } else {
      open?.push(line);
      // To noweb, whatever follows a reference in a chunk is code.
      if (open && !isMarkdown) continue;
      const meant = nearMiss(line, open ? "chunk" : isMarkdown ? "fence" : "prose");
      const column = (block.margins?.[row] ?? 0) + 1;
      if (meant) faults.push(nearMissFault(meant, source.path, block.firstLine + row, column));
    }
  }
  const unclosed = whyUnclosed(block, open !== undefined);
  if (unclosed) {
    const at = { file: source.path, line: block.firstLine - 1, column: block.fence?.column };
    faults.push({ at, message: `unclosed fence: ${unclosed}` });
  }
  return definitions;
}

export function nearMissFault(meant: string, file: string, line: number, column: number): Fault {
  const message = `this is nearly a definition; write ${meant} alone at the start of its line`;
  return { at: { file, line, column }, message };
}

function whyUnclosed({ fence, lines, firstLine }: Block, chunkIsOpen: boolean): string | undefined {
  if (!fence) return undefined;
  const { marker, endedBy } = fence;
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
