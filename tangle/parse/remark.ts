import type { Code, Nodes } from "mdast";
import { splitLines } from "../base/lines.js";
import type { Block } from "../model/book.js";
import { type Layout, parseOpening } from "./fences.js";
import { readWindows, restoreTail, type Window } from "./remark-windows.js";

/** The Markdown below the front matter, with every line still at its own number. */
export function markdownBody(text: string, start: number): string {
  const body = text.slice(0, start).replace(/[^\n]+/g, "") + text.slice(start);
  return body.endsWith("\n") ? body : `${body}\n`;
}

/** Finds the blocks of any chapter, by CommonMark's rules. */
export function layOut(text: string, start: number, file: string, size?: number): Layout {
  const layout: Layout = { blocks: [], strays: [], html: [] };
  for (const window of readWindows(splitLines(markdownBody(text, start)), file, size)) {
    collectBlocks(window, layout);
  }
  return layout;
}

function collectBlocks({ nodes, lines, skipped }: Window, layout: Layout): void {
  const topLevel = new Set<Nodes>(nodes);
  const pending: Nodes[] = nodes.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    const first = (node.position?.start.line ?? 1) - 1;
    const end = Math.min(node.position?.end.line ?? 0, lines.length);
    if (node.type === "code") {
      const block = node.data?.bare
        ? { firstLine: skipped + first + 1, lines: lines.slice(first, end) }
        : fencedBlock(node, lines, skipped, topLevel.has(node));
      if (block) layout.blocks.push(block);
    } else if (node.type === "html") {
      layout.html.push({ first: skipped + first + 1, last: skipped + end });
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
  return {
    firstLine: skipped + start.line + 1,
    lines: code,
    fence,
    margins: margins.some(Boolean) ? margins : undefined,
  };
}
