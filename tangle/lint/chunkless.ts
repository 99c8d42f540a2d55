// Fences, and whole books, that have no header and seem to want one.
import type { Fault } from "../base/fault.js";
import { type Block, type Book, type Chapter, isIgnored, positionInBlock } from "../model/book.js";
import type { ParsedChapter } from "../parse/chapter.js";
import { findLookAlike } from "./look-alikes.js";
import { plainFences } from "./plain-fences.js";
import { OR_IGNORE, type Warn } from "./warn.js";

const HOW_TO_START = "start a fence's code with a line such as <<hello.py>>=";
const UNFINISHED_HEADER = /^<<([\p{L}.][\p{L}\p{N} ./_-]{0,200})(?:>>?|=)?$/u;

/** Matched against a fence's info string, and then its first line. */
const OTHER_TOOLS: readonly [RegExp, string][] = [
  [/^\.\S+ (.* )?(file=|#\w)|^#\w\S* \.\w|\n(#|\/\/|--)\| *(file|id):/, "Entangled's attributes"],
  [/^.*\B:tangle\b|^.*\btangle[:=]/, "a tangle: attribute, as in Org mode or md-tangle"],
  [/^.*\b(file|filename|title|name)=/, "a name in the info string"],
  [/^\S+ ("|\S+\.\w+( \+=)?\n)/, "a name in the info string, as in lmt"],
];

export function warnOfFences(parsed: ParsedChapter, names: Book["names"], warn: Warn): void {
  const { chapter } = parsed;
  for (const block of plainFences(parsed)) {
    const { info } = block.fence;
    const name = UNFINISHED_HEADER.exec(block.lines[0] ?? "")?.[1];
    const namesCode = (word: string): boolean =>
      word.startsWith("file=") || (word.startsWith("#") && names.has(word.slice(1)));
    if (info.some((word) => word.startsWith(".")) && info.some(namesCode)) {
      // A book that has only such fences is told so once.
      if (names.size === 0) continue;
      const cause = "this fence has Entangled's attributes, which make no chunk";
      warn(openingOf(chapter, block), `${cause}; ${HOW_TO_START}, ${OR_IGNORE}`);
    } else if (name && block.lines.length > 1 && (names.size > 0 || !toolOf(block))) {
      const cause = "this fence makes no chunk: its first line is not a whole header";
      warn(positionInBlock(chapter, block, 0), `${cause}; write <<${name}>>=, ${OR_IGNORE}`);
    }
  }
}

/** An `@` that ends no chunk is the rest of one that a fence line cut short, or that lost its header. */
export function warnOfHeadlessCode(
  parsed: ParsedChapter,
  languages: readonly string[],
  warn: Warn,
): void {
  for (const block of plainFences(parsed)) {
    const { lines, fence } = block;
    const row = lines.findLastIndex((line) => line.trim() !== "");
    if (lines[row]?.trimEnd() !== "@" || languages.includes(fence.info[0] ?? "")) continue;
    // A header that is slightly wrong has a warning of its own.
    const hasHeader = [fence.info.join(" "), ...lines].some(findLookAlike);
    if (hasHeader || UNFINISHED_HEADER.test(lines[0] ?? "")) continue;
    const cause = "this @ ends no chunk, so the lines above it reach no file";
    const remedy = "if the chunk before holds a fence, make its own longer; else add a header";
    warn(positionInBlock(parsed.chapter, block, row), `${cause}; ${remedy}, ${OR_IGNORE}`);
  }
}

export function noChunksWarning({ chapters }: Book): Fault {
  const fences = chapters.flatMap((chapter) =>
    chapter.blocks.filter((b) => b.fence && !isIgnored(b)).map((block) => ({ chapter, block })),
  );
  const sample = fences.find(({ block }) => toolOf(block)) ?? fences[0];
  const [first] = chapters;
  if (sample) {
    const tool = toolOf(sample.block);
    const looks = tool ? `its fences have ${tool}` : "its fences have no headers";
    const message = `the book has no chunks: ${looks}; ${HOW_TO_START}`;
    return { at: openingOf(sample.chapter, sample.block), message };
  }
  const remedy = first?.syntax === "noweb" ? "start one with <<name>>=" : HOW_TO_START;
  const at = first && { file: first.path, line: 1, column: 1 };
  return { at, message: `the book has no chunks; ${remedy}` };
}

function toolOf({ fence, lines }: Block): string | undefined {
  const start = `${fence?.info.join(" ").slice(0, 500)}\n${lines[0]?.slice(0, 500) ?? ""}`;
  return OTHER_TOOLS.find(([pattern]) => pattern.test(start))?.[1];
}

function openingOf({ path }: Chapter, { firstLine, fence }: Block) {
  return { file: path, line: firstLine - 1, column: fence?.column ?? 1 };
}
