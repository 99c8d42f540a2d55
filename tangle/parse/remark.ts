import type { Code, Nodes, Root } from "mdast";
import type { Extension } from "mdast-util-from-markdown";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { fail } from "../fault.js";
import { MAX_MARKDOWN_DEPTH } from "../limits.js";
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

// remark takes hundreds of bytes for each that it reads, so a long chapter is read bit by bit.
const WINDOW_LINES = 2000;
const TAIL_START = 10_000;
const TOO_DEEP = new RegExp(
  `^(?:[ \\t]*(?:>|[-+*][ \\t]|\\d{1,9}[.)][ \\t])){${MAX_MARKDOWN_DEPTH + 1}}`,
);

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
export function layOut(text: string, start: number, file: string, window = WINDOW_LINES): Layout {
  const all = splitLines(markdownBody(text, start));
  const layout: Layout = { blocks: [], strays: [], swallowed: [] };
  for (let [skipped, size] = [0, window]; skipped < all.length; ) {
    const lines = all.slice(skipped, skipped + size);
    const { children } = parse(lines, file, skipped);
    const isEnd = skipped + size >= all.length;
    // The window may have cut its last block short, so that one is read again with the next.
    const whole = isEnd
      ? children.length
      : children.findLastIndex((node) => startsAfresh(node, lines));
    if (!isEnd && whole <= 0) {
      size *= 4;
      continue;
    }
    collectBlocks(children.slice(0, whole), lines, skipped, layout);
    skipped += (children[whole]?.position?.start.line ?? size + 1) - 1;
    size = window;
  }
  return layout;
}

/** Whether a block would be read the same with nothing before it. */
function startsAfresh({ type, position }: Nodes, lines: readonly string[]): boolean {
  const { line = 1, column } = position?.start ?? {};
  const isCode = type === "code" && /^[`~<]/.test(lines[line - 1] ?? "");
  return isCode || (column === 1 && type !== "code" && lines[line - 2] === "");
}

function collectBlocks(nodes: Nodes[], lines: string[], skipped: number, layout: Layout): void {
  const topLevel = new Set(nodes);
  const pending = nodes.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    const first = (node.position?.start.line ?? 1) - 1;
    const end = Math.min(node.position?.end.line ?? 0, lines.length);
    if (node.type === "code") {
      const block = node.data?.bare
        ? blockOf(lines.slice(first, end), skipped + first + 1)
        : fencedBlock(node, lines, skipped, topLevel.has(node));
      if (block) layout.blocks.push(block);
    } else if (node.type === "html") {
      if (node.value.includes("<!--")) continue;
      const hidden = node.value.split("\n").findIndex((text) => parseHeader(text, "markdown"));
      if (hidden >= 0) layout.swallowed.push(skipped + first + hidden + 1);
    } else if (["paragraph", "heading", "definition"].includes(node.type)) {
      lines.slice(first, end).forEach((line, row) => {
        if (line.startsWith("<<"))
          layout.strays.push({ text: line, line: skipped + first + row + 1 });
      });
    } else if ("children" in node) {
      for (const child of node.children.toReversed()) pending.push(child);
    }
  }
}

function parse(lines: readonly string[], file: string, skipped: number): Root {
  refuseDeepNesting(lines, file, skipped);
  return parser.parse(`${lines.map(maskTail).join("\n")}\n`);
}

/** Even with inline syntax off, remark stops at each of these marks. Far along a line, none counts. */
function maskTail(line: string): string {
  if (line.length <= TAIL_START) return line;
  return line.slice(0, TAIL_START) + line.slice(TAIL_START).replace(/<(?!\/)|[!&*[\\_]/g, "x");
}

function restoreTail(code: string, line = ""): string {
  const tail = line.slice(TAIL_START);
  return tail === "" ? code : code.slice(0, -tail.length) + tail;
}

/** remark's time grows with the square of the depth. */
function refuseDeepNesting(lines: readonly string[], file: string, skipped: number): void {
  const index = lines.findIndex((line) => TOO_DEEP.test(line));
  const message = `lists or quotes nest deeper than the limit of ${MAX_MARKDOWN_DEPTH}`;
  if (index >= 0) fail(message, { file, line: skipped + index + 1 });
}

function fencedBlock(
  node: Code,
  lines: readonly string[],
  skipped: number,
  isTopLevel: boolean,
): Block | undefined {
  if (!node.position) return undefined;
  const { start, end } = node.position;
  const opening = parseOpening(lines[start.line - 1]?.slice(start.column - 1) ?? "");
  if (!opening || !node.data?.fences) return undefined;

  const closed = node.data.fences === 2;
  const lastLine = Math.min(closed || end.column === 1 ? end.line - 1 : end.line, lines.length);
  const content = node.value.split("\n");
  const code = Array.from({ length: lastLine - start.line }, (_, row) =>
    restoreTail(content[row] ?? "", lines[start.line + row]),
  );
  const margins = code.map((text, row) => (lines[start.line + row]?.length ?? 0) - text.length);
  const unclosed = isTopLevel ? "file" : "container";
  const fence = { ...opening, column: start.column, endedBy: closed ? "fence" : unclosed } as const;
  return blockOf(
    code,
    skipped + start.line + 1,
    fence,
    margins.some(Boolean) ? margins : undefined,
  );
}

function blockOf(lines: string[], firstLine: number, fence?: Fence, margins?: number[]): Block {
  const text = lines.map((line) => `${line}\n`).join("");
  return new Block(text, 0, () => firstLine, fence, margins);
}
