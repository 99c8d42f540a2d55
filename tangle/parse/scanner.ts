import { countLines, endOfLine, findLine, linesThatBegin } from "../lines.js";
import { Block, type Fence } from "../model.js";
import { closesFence, type Layout, parseOpening } from "./fences.js";
import { parseHeader } from "./markers.js";

// A line that may open a fence, a bare chunk or raw HTML, at any depth of lists and quotes.
const NOTABLE = linesThatBegin(/<<|[ \t>*+\-\d.)]*(?:```|~~~|<[A-Za-z/!?])/);
const MAY_CLOSE_FENCE = linesThatBegin(/ {0,3}(?:```|~~~)/);
const CHUNK_END = linesThatBegin(/@(?![^ \t\f\v\n])/);

/**
 * Finds the blocks of a chapter whose fences all stand in column one, far faster than remark.
 * Returns nothing when the chapter has anything that needs a full Markdown parser.
 */
export function scan(text: string, from: number): Layout | undefined {
  const layout: Layout = { blocks: [], strays: [], swallowed: [] };
  const lineAt = countLines(text);
  // Most of a chapter's fences are alike, and can share one description.
  const fences = new Map<string, Fence>();
  for (let start = findLine(text, NOTABLE, from); start >= 0; ) {
    let end = endOfLine(text, start);
    const line = text.slice(start, end);
    const fence = fences.get(line) ?? learnFence(line, fences);
    if (fence) {
      const closing = findClosing(text, end, fence.marker);
      const ended: Fence = closing < text.length ? fence : { ...fence, endedBy: "file" };
      layout.blocks.push(new Block(text, end + 1, closing, lineAt, ended));
      end = closing;
    } else if (parseHeader(line, "markdown")) {
      const last = findLine(text, CHUNK_END, end);
      end = last < 0 ? text.length : endOfLine(text, last);
      layout.blocks.push(new Block(text, start, end, lineAt));
    } else if (line.startsWith("<<")) {
      layout.strays.push({ text: line, line: lineAt(start) });
    } else if (!line.startsWith("```")) {
      // Backticks that open no fence are inline code. Anything else here is for remark.
      return undefined;
    }
    start = findLine(text, NOTABLE, end);
  }
  return layout;
}

function learnFence(line: string, fences: Map<string, Fence>): Fence | undefined {
  const opening = parseOpening(line);
  if (opening) fences.set(line, { ...opening, column: 1, endedBy: "fence" });
  return fences.get(line);
}

/** Where the line that closes a fence starts, or the end of the text. */
function findClosing(text: string, from: number, marker: string): number {
  for (let start = findLine(text, MAY_CLOSE_FENCE, from); start >= 0; ) {
    const end = endOfLine(text, start);
    if (closesFence(text.slice(start, end), marker)) return start;
    start = findLine(text, MAY_CLOSE_FENCE, end);
  }
  return text.length;
}
