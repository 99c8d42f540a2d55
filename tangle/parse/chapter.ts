import { collect, type Fault } from "../base/fault.js";
import { splitLines } from "../base/lines.js";
import type { Block, Chapter } from "../model/book.js";
import type { CopyOrder } from "./copies.js";
import { findDefinitions, nearMissFault, type Unread } from "./definitions.js";
import type { Layout } from "./fences.js";
import { NO_FRONT_MATTER, parseFrontMatter } from "./front-matter.js";
import { nearMiss } from "./markers.js";
import { scan } from "./scanner.js";
import { expandTabs } from "./tabs.js";

export interface Parsing {
  readonly faults: Fault[];
  readonly warnings: Fault[];
  readonly expandTabs?: boolean;
}

export interface ParsedChapter {
  readonly chapter: Chapter;
  readonly definitions: readonly Unread[];
  readonly html: Layout["html"];
  readonly copies: readonly CopyOrder[];
}

export async function parseChapter(
  { path, text, syntax }: Pick<Chapter, "path" | "text" | "syntax">,
  parsing: Parsing,
): Promise<ParsedChapter> {
  let frontMatter = NO_FRONT_MATTER;
  let blocks: Block[];
  let html: Layout["html"] = [];
  if (syntax === "markdown") {
    try {
      frontMatter = await parseFrontMatter(text, path, parsing);
    } catch (error) {
      collect(error, parsing.faults);
    }
    const start = frontMatter.length;
    const layout = scan(text, start) ?? (await import("./remark.js")).layOut(text, start, path);
    reportNearMisses(layout, path, parsing.faults);
    ({ blocks, html } = layout);
  } else {
    blocks = [{ firstLine: 1, lines: splitLines(text) }];
  }
  if (parsing.expandTabs) {
    blocks = blocks.map((block) => ({
      ...block,
      lines: block.lines.map((line) => expandTabs(line, syntax)),
    }));
  }
  const { part, exercise, length: frontMatterLength } = frontMatter;
  const chapter = { path, syntax, text, part, exercise, frontMatterLength, blocks };
  const definitions: Unread[] = [];
  blocks.forEach((block) => void findDefinitions(chapter, block, definitions, parsing.faults));
  return { chapter, definitions, html, copies: frontMatter.copies };
}

function reportNearMisses(layout: Layout, file: string, faults: Fault[]): void {
  for (const { text, line } of layout.strays) {
    const meant = nearMiss(text, "prose");
    if (meant) faults.push(nearMissFault(meant, { file, line, column: 1 }));
  }
}
