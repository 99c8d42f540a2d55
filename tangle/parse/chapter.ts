import { collect, type Fault } from "../fault.js";
import type { Block, Chapter, Source } from "../model.js";
import { findDefinitions, nearMissFault } from "./definitions.js";
import { type FrontMatter, NO_FRONT_MATTER, parseFrontMatter } from "./front-matter.js";
import { nearMiss } from "./markers.js";
import { scan } from "./scanner.js";
import { expandTabs } from "./tabs.js";

export interface Parsing {
  readonly faults: Fault[];
  readonly warnings: Fault[];
  readonly expandTabs?: boolean;
}

export async function parseChapter(source: Source, parsing: Parsing): Promise<Chapter> {
  const lines = splitLines(source.text);
  let frontMatter: FrontMatter = NO_FRONT_MATTER;
  let blocks: Block[] = [{ firstLine: 1, lines }];
  if (source.syntax === "markdown") {
    try {
      frontMatter = await parseFrontMatter(lines, source.path);
    } catch (error) {
      collect(error, parsing.faults);
    }
    blocks = await findBlocks(lines, frontMatter.lineCount, source.path, parsing);
  }
  if (parsing.expandTabs) {
    const expand = (line: string) => expandTabs(line, source.syntax);
    blocks = blocks.map((block) => ({ ...block, lines: block.lines.map(expand) }));
  }
  const definitions = blocks.flatMap((block) => findDefinitions(source, block, parsing.faults));
  const { part, lineCount } = frontMatter;
  return { ...source, part, frontMatterLines: lineCount, blocks, definitions };
}

/** The lines of a text, whether or not the last one is ended. */
export function splitLines(text: string): string[] {
  const lines = text.split("\n");
  if (lines.at(-1) === "") lines.pop();
  return lines;
}

async function findBlocks(
  lines: readonly string[],
  start: number,
  file: string,
  { faults, warnings }: Parsing,
): Promise<Block[]> {
  const layout = scan(lines, start) ?? (await import("./remark.js")).layOut(lines, start, file);
  for (const index of layout.strays) {
    const meant = nearMiss(lines[index] ?? "", "prose");
    if (meant) faults.push(nearMissFault(meant, file, index + 1, 1));
  }
  for (const index of layout.swallowed) {
    const message = "this chunk is part of the HTML above it; a blank line between them frees it";
    warnings.push({ at: { file, line: index + 1, column: 1 }, message });
  }
  return layout.blocks;
}
