import type { Fault, Position } from "../base/fault.js";
import { type Block, type Book, type Chapter, isIgnored } from "../model/book.js";

/** A command in a `console` fence, and the output that the chapter shows for it. */
export interface Step {
  readonly at: Position;
  readonly command: string;
  readonly expected: readonly string[];
  /** The last command of a `console background` block is a server. */
  readonly isServer: boolean;
  readonly block: Block;
  /** Where in `block.lines` the output starts. */
  readonly row: number;
}

export interface Transcript {
  readonly chapter: Chapter;
  readonly steps: readonly Step[];
  readonly ignoredBlocks: number;
}

export const PROMPT = "$ ";

export function readTranscript(book: Book, chapter: Chapter, faults: Fault[]): Transcript {
  const holdingChunks = new Set(
    book.definitions
      .filter((definition) => definition.chapter === chapter)
      .map(({ block }) => block),
  );
  const blocks = chapter.blocks.filter(
    (block) => block.fence?.info[0] === "console" && !holdingChunks.has(block),
  );
  const live = blocks.filter((block) => !isIgnored(block));
  const steps = live.flatMap((block) => readSteps(block, chapter.path, faults));
  return { chapter, steps, ignoredBlocks: blocks.length - live.length };
}

function readSteps(block: Block, file: string, faults: Fault[]): Step[] {
  const { lines, firstLine } = block;
  const steps: Step[] = [];
  let row = lines.findIndex((line) => line.trim() !== "");
  if (row >= 0 && !lines[row]?.startsWith(PROMPT)) {
    const message = `a transcript starts with "${PROMPT}"; add ignore to the fence if it is only shown`;
    faults.push({ at: { file, line: firstLine + row }, message });
    return [];
  }
  while (row >= 0 && row < lines.length) {
    const start = row++;
    while (row < lines.length && lines[row - 1]?.endsWith("\\")) row++;
    const command = lines.slice(start, row).join("\n").slice(PROMPT.length);
    const outputRow = row;
    while (row < lines.length && !lines[row]?.startsWith(PROMPT)) row++;
    const expected = withoutBlankEnd(lines.slice(outputRow, row));
    const isServer = row === lines.length && (block.fence?.info.includes("background") ?? false);
    steps.push({
      at: { file, line: firstLine + start },
      command,
      expected,
      isServer,
      block,
      row: outputRow,
    });
  }
  return steps;
}

export function withoutBlankEnd(lines: readonly string[]): string[] {
  return lines.slice(0, lines.findLastIndex((line) => line.trim() !== "") + 1);
}
