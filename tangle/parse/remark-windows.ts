// Runs remark on a chapter of any size, in bounded memory.
import type { Nodes, Root } from "mdast";
import type { Extension } from "mdast-util-from-markdown";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { fail } from "../base/fault.js";
import { MAX_MARKDOWN_DEPTH } from "../base/limits.js";
import { remarkBareChunks } from "./bare-chunks.js";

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

/** Whole top-level blocks, whose positions are in `lines`, which come after `skipped` others. */
export interface Window {
  readonly nodes: readonly Nodes[];
  readonly lines: readonly string[];
  readonly skipped: number;
}

export function* readWindows(
  all: readonly string[],
  file: string,
  window = WINDOW_LINES,
): Generator<Window> {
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
    yield { nodes: children.slice(0, whole), lines, skipped };
    skipped += (children[whole]?.position?.start.line ?? size + 1) - 1;
    size = window;
  }
}

/** Whether a block would be read the same with nothing before it. */
function startsAfresh({ type, position }: Nodes, lines: readonly string[]): boolean {
  const { line = 1, column } = position?.start ?? {};
  const isCode = type === "code" && /^[`~<]/.test(lines[line - 1] ?? "");
  return isCode || (column === 1 && type !== "code" && lines[line - 2] === "");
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

export function restoreTail(code: string, line = ""): string {
  const tail = line.slice(TAIL_START);
  return tail === "" ? code : code.slice(0, -tail.length) + tail;
}

/** remark's time grows with the square of the depth. */
function refuseDeepNesting(lines: readonly string[], file: string, skipped: number): void {
  const index = lines.findIndex((line) => TOO_DEEP.test(line));
  const message = `lists or quotes nest deeper than the limit of ${MAX_MARKDOWN_DEPTH}`;
  if (index >= 0) fail(message, { file, line: skipped + index + 1 });
}
