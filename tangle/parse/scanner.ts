import { countLines, findLine, type Line } from "../lines.js";
import { Block, type Fence } from "../model.js";
import { closesFence, type Layout, parseOpening } from "./fences.js";
import { parseHeader } from "./markers.js";

// A line that may open a fence, a bare chunk or raw HTML, at any depth of lists and quotes.
const NOTABLE = /(?<![^\n])(?:<<|[ \t>*+\-\d.)]*(?:```|~~~|<[A-Za-z/!?]))/g;
const FENCE_MARK = /```|~~~/g;
const CHUNK_END = /\n@(?![^ \t\f\v\n])/g;

/**
 * Finds the blocks of a chapter whose fences all stand in column one, far faster than remark.
 * Returns nothing when the chapter has anything that needs a full Markdown parser.
 */
export function scan(text: string, start: number): Layout | undefined {
  const layout: Layout = { blocks: [], strays: [], swallowed: [] };
  const lineAt = countLines(text);
  // Most of a chapter's fences are alike, and can share one description.
  const fences = new Map<string, Fence | undefined>();
  for (let line = findLine(text, NOTABLE, start); line; ) {
    let last: Line | undefined = line;
    if (line.text.startsWith("```") || line.text.startsWith("~~~")) {
      const fence = fences.get(line.text) ?? describeFence(line.text);
      fences.set(line.text, fence);
      if (fence) {
        last = findClosing(text, line.end, fence.marker);
        const content = text.slice(line.end + 1, last?.start);
        const ended: Fence = last ? fence : { ...fence, endedBy: "file" };
        layout.blocks.push(new Block(content, line.end + 1, lineAt, ended));
      }
    } else if (parseHeader(line.text, "markdown")) {
      last = findLine(text, CHUNK_END, line.end);
      layout.blocks.push(new Block(text.slice(line.start, last?.end), line.start, lineAt));
    } else if (line.text.startsWith("<<")) {
      layout.strays.push({ text: line.text, line: lineAt(line.start) });
    } else {
      return undefined;
    }
    line = last && findLine(text, NOTABLE, last.end);
  }
  return layout;
}

function describeFence(line: string): Fence | undefined {
  const opening = parseOpening(line);
  return opening && { ...opening, column: 1, endedBy: "fence" };
}

function findClosing(text: string, from: number, marker: string): Line | undefined {
  let line = findLine(text, FENCE_MARK, from);
  while (line && !closesFence(line.text, marker)) line = findLine(text, FENCE_MARK, line.end);
  return line;
}
