import type { Block } from "../model/book.js";
import { type Definition, endOf } from "../model/book.js";
import type { ParsedChapter } from "../parse/chapter.js";
import { HEADER_END } from "./look-alikes.js";

/** A line that may be meant to start a chunk or a transcript, and what it stands in. */
export interface Suspect {
  readonly line: number;
  readonly text: string;
  /** The block that has this line, if only as its opening fence. */
  readonly block?: Block;
  /** The definition that has this line as code. */
  readonly definition?: Definition;
}

/** One search of the whole text, so that an ordinary line costs next to nothing. */
export function* suspectsIn(
  { chapter, definitions }: ParsedChapter,
  languages: readonly string[],
): Generator<Suspect> {
  const { text, blocks } = chapter;
  const openings = languages.map((name) => `[\`~][ \\t{]{0,8}${name.replace(/\W/g, "\\$&")}`);
  const pattern = new RegExp([HEADER_END, ...openings].join("|"), "gm");
  let [line, start, nextBlock, nextDefinition] = [1, 0, 0, 0];
  while (pattern.test(text)) {
    let end = text.indexOf("\n", start);
    for (; end >= 0 && end < pattern.lastIndex; end = text.indexOf("\n", start)) {
      start = end + 1;
      line++;
    }
    pattern.lastIndex = end < 0 ? text.length : end;
    while (firstLineOf(blocks[nextBlock]) <= line) nextBlock++;
    while (headerLineOf(definitions[nextDefinition]) <= line) nextDefinition++;
    const [block, definition] = [blocks[nextBlock - 1], definitions[nextDefinition - 1]];
    if (headerLineOf(definition) === line) continue;
    yield {
      line,
      text: text.slice(start, pattern.lastIndex),
      block: block && line < block.firstLine + block.lines.length ? block : undefined,
      definition:
        definition && line < definition.block.firstLine + endOf(definition)
          ? definition
          : undefined,
    };
  }
}

export function firstLineOf(block: Block | undefined): number {
  return block ? block.firstLine - (block.fence ? 1 : 0) : Infinity;
}

function headerLineOf(definition: Definition | undefined): number {
  return definition ? definition.block.firstLine + definition.row : Infinity;
}
