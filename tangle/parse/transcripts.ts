import type { Fault } from "../base/fault.js";
import { type Block, type Book, type Chapter, isIgnored } from "../model/book.js";
import { firstRowOf, PROMPT, promptOf, promptsIn } from "./prompts.js";

/** A chapter's commands, which run in one shell. */
export interface Transcript {
  readonly chapter: Chapter;
  readonly blocks: readonly Block[];
  /** How many more are marked `ignore`, hold a chunk, or are in a language that is not run. */
  readonly ignoredBlocks: number;
}

/** Languages that are only ever used for commands with their output. */
const SESSION = /^(console|terminal|(sh|shell|bash|zsh)[-_]?session)$/i;
const SHELL = /^(sh|shell|bash|zsh|ksh|fish)$/i;
/** What other shells show in place of a dollar sign. */
const OTHER_PROMPT = /^(\S+@\S+ (\S+ )?)?[%❯➜] +\S/;
/** Languages in which a line may well start with a dollar sign and a space. */
const HAS_DOLLARS = /^(math|(la|ka)?tex|typst|haskell|hs|md|markdown)$/i;

export function readTranscript(
  book: Book,
  chapter: Chapter,
  languages: readonly string[],
  faults: Fault[],
): Transcript {
  const holdingChunks = new Set(
    (book.exercises.find((exercise) => exercise.chapter === chapter)?.book ?? book).definitions
      .filter((definition) => definition.chapter === chapter)
      .map(({ block }) => block),
  );
  const all = chapter.blocks.filter((block) =>
    holdingChunks.has(block)
      ? startsWithPrompt(block)
      : isTranscript(block, languages) || looksLikeTranscript(block),
  );
  const blocks = all.filter(
    (block) => !holdingChunks.has(block) && isTranscript(block, languages) && !isIgnored(block),
  );
  for (const { lines, firstLine } of blocks) {
    const first = firstRowOf(lines);
    const row = first >= 0 ? first : lines.findIndex((line) => line.trim() !== "");
    if (row < 0 || promptsIn(lines)[row]) continue;
    const message = `a transcript starts with "${PROMPT}"; add ignore to the fence if it is only shown`;
    faults.push({ at: { file: chapter.path, line: firstLine + row }, message });
  }
  return { chapter, blocks, ignoredBlocks: all.length - blocks.length };
}

/** A language such as `sh` also serves for scripts, which have no prompt. */
export function isTranscript({ fence, lines }: Block, languages: readonly string[]): boolean {
  const language = fence?.info[0];
  if (language === undefined || !languages.includes(language)) return false;
  return SESSION.test(language) || promptsIn(lines).some(Boolean);
}

export function looksLikeTranscript({ fence, lines }: Block): boolean {
  if (!fence) return false;
  const [language = ""] = fence.info;
  if (SESSION.test(language) && promptsIn(lines).some(Boolean)) return true;
  const first = lines[firstRowOf(lines)]?.trimStart() ?? "";
  const isOfShell = SESSION.test(language) || SHELL.test(language);
  if (isOfShell && OTHER_PROMPT.test(first)) return true;
  // In a script, "echo $ x" is no prompt.
  const prompt = isOfShell && /^\S+\$ /.test(first) ? promptsIn([first])[0] : promptOf(first);
  return prompt !== undefined && first.trim() !== prompt.trim() && !HAS_DOLLARS.test(language);
}

export function startsWithPrompt({ lines }: Block): boolean {
  return promptsIn(lines)[firstRowOf(lines)] !== undefined;
}

/** The last command of such a block is a server. */
export function isBackground(block: Block): boolean {
  return block.fence?.info.includes("background") ?? false;
}

export function withoutBlankEnd(lines: readonly string[]): string[] {
  return lines.slice(0, lines.findLastIndex((line) => line.trim() !== "") + 1);
}
