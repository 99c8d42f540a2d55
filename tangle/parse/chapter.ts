import { collect, type Fault } from "../fault.js";
import { countLines } from "../lines.js";
import { Block, type Chapter, type Piece, type Source } from "../model.js";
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

export async function parseChapter(file: Omit<Source, "part">, parsing: Parsing): Promise<Chapter> {
  const { path, text, syntax } = file;
  let frontMatter: FrontMatter = NO_FRONT_MATTER;
  let blocks = [new Block(text, 0, countLines(text))];
  if (syntax === "markdown") {
    try {
      frontMatter = await parseFrontMatter(text, path);
    } catch (error) {
      collect(error, parsing.faults);
    }
    blocks = await findBlocks(text, frontMatter.length, path, parsing);
  }
  if (parsing.expandTabs) {
    const expand = (line: string): string => `${expandTabs(line, syntax)}\n`;
    blocks = blocks.map((block) => block.withText(block.lines.map(expand).join("")));
  }
  const source = { path, text, syntax, part: frontMatter.part };
  const definitions: Piece[] = [];
  for (const block of blocks) findDefinitions(source, block, definitions, parsing.faults);
  return { ...source, frontMatterLength: frontMatter.length, blocks, definitions };
}

async function findBlocks(
  text: string,
  start: number,
  file: string,
  { faults, warnings }: Parsing,
): Promise<Block[]> {
  const layout = scan(text, start) ?? (await import("./remark.js")).layOut(text, start, file);
  for (const { text, line } of layout.strays) {
    const meant = nearMiss(text, "prose");
    if (meant) faults.push(nearMissFault(meant, { file, line, column: 1 }));
  }
  for (const line of layout.swallowed) {
    const message = "this chunk is part of the HTML above it; a blank line between them frees it";
    warnings.push({ at: { file, line, column: 1 }, message });
  }
  return layout.blocks;
}
