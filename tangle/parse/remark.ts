import type { Code, Nodes, Root } from "mdast";
import type { Extension } from "mdast-util-from-markdown";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { fail } from "../fault.js";
import { splitLines } from "../lines.js";
import { Block, type Fence } from "../model.js";
import { remarkBareChunks } from "./bare-chunks.js";
import { type Layout, parseOpening } from "./fences.js";
import { parseHeader } from "./markers.js";

// Inline syntax cannot move a fence, and some of it takes more than linear time.
const INLINE_SYNTAX = [
  ...["attention", "autolink", "characterEscape", "characterReference", "codeText"],
  ...["hardBreakEscape", "htmlText", "labelEnd", "labelStartImage", "labelStartLink"],
];

declare module "mdast" {
  interface CodeData {
    /** How many fences the block has: 1 when it was never closed, none when it is indented. */
    fences?: number;
  }
}

// The tree does not say whether a fence was closed, but the tokens do.
const countFences: Extension = {
  enter: {
    codeFencedFence() {
      const node = this.stack.findLast((open) => open.type === "code");
      if (node) node.data = { fences: (node.data?.fences ?? 0) + 1 };
    },
  },
};

const parser = unified()
  .use(remarkParse)
  .use(remarkBareChunks)
  .data("micromarkExtensions", [{ disable: { null: INLINE_SYNTAX } }])
  .data("fromMarkdownExtensions", [countFences])
  .freeze();

/** The Markdown below the front matter, with every line still at its own number. */
export function markdownBody(text: string, start: number): string {
  const body = text.slice(0, start).replace(/[^\n]+/g, "") + text.slice(start);
  return body.endsWith("\n") ? body : `${body}\n`;
}

/** Finds the blocks of any chapter, by CommonMark's rules. */
export function layOut(text: string, start: number, file: string): Layout {
  const lines = splitLines(text);
  const layout: Layout = { blocks: [], strays: [], swallowed: [] };
  const root = parse(markdownBody(text, start), file);
  const topLevel = new Set<Nodes>(root.children);
  const pending: Nodes[] = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const first = (node.position?.start.line ?? 1) - 1;
    const end = Math.min(node.position?.end.line ?? 0, lines.length);
    if (node.type === "code") {
      const block = node.data?.bare
        ? blockOf(lines.slice(first, end), first + 1)
        : fencedBlock(node, lines, topLevel.has(node));
      if (block) layout.blocks.push(block);
    } else if (node.type === "html") {
      if (node.value.includes("<!--")) continue;
      const hidden = node.value.split("\n").findIndex((text) => parseHeader(text, "markdown"));
      if (hidden >= 0) layout.swallowed.push(first + hidden + 1);
    } else if (["paragraph", "heading", "definition"].includes(node.type)) {
      lines.slice(first, end).forEach((line, row) => {
        if (line.startsWith("<<")) layout.strays.push({ text: line, line: first + row + 1 });
      });
    } else if ("children" in node) {
      for (const child of node.children.toReversed()) pending.push(child);
    }
  }
  return layout;
}

function parse(markdown: string, file: string): Root {
  try {
    return parser.parse(markdown);
  } catch (error) {
    if (error instanceof RangeError) fail("lists or quotes are nested too deeply", { file });
    throw error;
  }
}

function fencedBlock(node: Code, lines: readonly string[], isTopLevel: boolean): Block | undefined {
  if (!node.position) return undefined;
  const { start, end } = node.position;
  const opening = parseOpening(lines[start.line - 1]?.slice(start.column - 1) ?? "");
  if (!opening || !node.data?.fences) return undefined;

  const closed = node.data.fences === 2;
  const lastLine = Math.min(closed || end.column === 1 ? end.line - 1 : end.line, lines.length);
  const content = node.value.split("\n");
  const code = Array.from({ length: lastLine - start.line }, (_, row) => content[row] ?? "");
  const margins = code.map((text, row) => (lines[start.line + row]?.length ?? 0) - text.length);
  const unclosed = isTopLevel ? "file" : "container";
  const fence = { ...opening, column: start.column, endedBy: closed ? "fence" : unclosed } as const;
  return blockOf(code, start.line + 1, fence, margins.some(Boolean) ? margins : undefined);
}

function blockOf(lines: string[], firstLine: number, fence?: Fence, margins?: number[]): Block {
  const text = lines.map((line) => `${line}\n`).join("");
  return new Block(text, 0, () => firstLine, fence, margins);
}
