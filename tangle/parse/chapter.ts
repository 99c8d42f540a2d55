import { collect, type Fault } from "../fault.js";
import { countLines } from "../lines.js";
import { Block, Chapter, type Source, type Syntax } from "../model.js";
import { findDefinitions, nearMissFault } from "./definitions.js";
import type { Layout } from "./fences.js";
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
  let blocks = [new Block(text, 0, text.length, countLines(text))];
  let findAgain: (() => Block[]) | undefined;
  if (syntax === "markdown") {
    try {
      frontMatter = await parseFrontMatter(text, path);
    } catch (error) {
      collect(error, parsing.faults);
    }
    const start = frontMatter.length;
    const scanned = scan(text, start);
    const layout = scanned ?? (await import("./remark.js")).layOut(text, start, path);
    reportSlips(layout, path, parsing);
    blocks = layout.blocks;
    // Tangling does not look at a block twice, and keeping them all costs more than a second scan.
    if (scanned) findAgain = () => scan(text, start)?.blocks ?? [];
  }
  if (parsing.expandTabs) {
    blocks = blocks.map((block) => withTabsExpanded(block, syntax));
    findAgain = undefined;
  }
  const source = { ...file, part: frontMatter.part };
  const chapter = new Chapter(source, frontMatter.length, findAgain ?? keep(blocks));
  for (let index = 0; index < blocks.length; index++) {
    findDefinitions(chapter, blocks[index] as Block, index, parsing.faults);
  }
  return chapter;
}

// A closure made in `parseChapter` would make every chapter keep its blocks.
function keep(blocks: readonly Block[]): () => readonly Block[] {
  return () => blocks;
}

function withTabsExpanded({ lines, firstLine, fence, margins }: Block, syntax: Syntax): Block {
  const expanded = lines.map((line) => expandTabs(line, syntax));
  return Block.ofLines(expanded, firstLine, fence, margins);
}

function reportSlips(layout: Layout, file: string, { faults, warnings }: Parsing): void {
  for (const { text, line } of layout.strays) {
    const meant = nearMiss(text, "prose");
    if (meant) faults.push(nearMissFault(meant, { file, line, column: 1 }));
  }
  for (const line of layout.swallowed) {
    const message = "this chunk is part of the HTML above it; a blank line between them frees it";
    warnings.push({ at: { file, line, column: 1 }, message });
  }
}
