// Lines that look as if they start a chunk or a transcript, and do not.

import type { Fault } from "../base/fault.js";
import { hasWords } from "../base/lines.js";
import { type Block, isIgnored, isVerbatim } from "../model/book.js";
import type { ParsedChapter } from "../parse/chapter.js";
import { parseOpening } from "../parse/fences.js";
import { promptOf } from "../parse/prompts.js";
import { looksLikeTranscript } from "../parse/transcripts.js";
import { findLookAlike, hasRightOperator, type LookAlike, meantBy, slipIn } from "./look-alikes.js";
import { brokenHeader, followsWords, lookAlikeInProse } from "./prose.js";
import {
  type Surrounding,
  type Surroundings,
  surroundingsOf,
  withoutMargin,
} from "./surroundings.js";
import { type Suspect, suspectsIn } from "./suspects.js";
import { OR_IGNORE, type Warn } from "./warn.js";

interface Finding {
  /** If not the suspect's own. */
  readonly line?: number;
  readonly offset: number;
  readonly message: string;
}

const HIDING_PLACES: Partial<Record<Surrounding, string>> = {
  html: "it is part of the HTML above it; put a blank line between the tag and a fence",
  "open comment": "it is in an HTML comment that has no end; end the comment with -->",
  "front matter": "it is in the front matter; move it below the closing ---",
};
const INDENTED =
  "it is indented, which CommonMark reads as plain text even in an admonition, tab or footnote; " +
  "move its fence to the margin";
const NEVER_RUN = "this transcript is never run";
const SHOWS_MARKDOWN = /^(|md|mdx|markdown|text|txt|plain|console)$/;

export function warnOfUnreadLines(
  parsed: ParsedChapter,
  languages: readonly string[],
  warn: Warn,
  { transcripts } = { transcripts: true },
): void {
  const { path: file, syntax } = parsed.chapter;
  let known: Surroundings | undefined;
  const surroundings = (): Surroundings => (known ??= surroundingsOf(parsed));
  const examine = (suspect: Suspect): Finding | undefined => {
    const { block, definition, line } = suspect;
    if (definition) return isVerbatim(definition.block) ? undefined : inChunk(suspect);
    if (syntax === "noweb") return inProse(suspect, "prose");
    const opens = languageOpenedBy(suspect);
    const isOpening = opens !== undefined && languages.includes(opens);
    if (block && (isIgnored(block) || (line < block.firstLine && isOpening))) return;
    const kind = block ? "prose" : (surroundings().kinds[line - 1] ?? "prose");
    if (kind === "off") return undefined;
    // A fence of a language such as sh may hold a script.
    const isScript = () =>
      opens !== "console" && !promptOf(withoutMargin(surroundings().lines[line] ?? ""));
    if (isOpening) return transcripts && !isScript() ? hiddenTranscript(suspect, kind) : undefined;
    const found = block?.fence ? inFence(suspect, block) : inProse(suspect, kind);
    return found ?? inPieces(suspect, surroundings());
  };
  for (const suspect of suspectsIn(parsed, languages)) {
    const finding = examine(suspect);
    if (!finding) continue;
    warn({ file, line: finding.line ?? suspect.line, column: finding.offset + 1 }, finding.message);
  }
}

function unread(found: LookAlike, why: string): Finding {
  return { offset: found.before.length, message: `${meantBy(found)} starts no chunk here: ${why}` };
}

/** Code may well be `<<name>> = 1` or `<<label>>:`, so only what is very like a header counts. */
function inChunk({ text }: Suspect): Finding | undefined {
  const found = findLookAlike(text);
  if (!found || hasWords(withoutMargin(found.before)) || /["'`]/.test(found.before))
    return undefined;
  const isAlone = found.after.trim() === "" && !/^\s*(::?|\+|<-)$/.test(found.operator);
  const isTight = found.before === "" && found.brackets === "right" && hasRightOperator(found);
  if (!isAlone && !isTight) return undefined;
  const why = slipIn(found) ?? "it is not alone on its line";
  const remedy = "write just that, or if it is code, use @<< or a verbatim fence";
  return unread(found, `${why}, so it is code of the chunk above; ${remedy}`);
}

function inFence({ text, line }: Suspect, block: Block): Finding | undefined {
  const found = findLookAlike(text);
  if (!found) return undefined;
  if (line < block.firstLine) {
    return unread(found, "it is in the fence's info string; move it to the line below");
  }
  // What a command prints is not the author's to change.
  if (looksLikeTranscript(block)) return undefined;
  const isExact = found.brackets !== "wrong" && hasRightOperator(found);
  const isLast = !hasWords(found.after);
  const isLike = followsWords(found)
    ? isExact && isLast && found.name === found.name.trim()
    : isLast || isExact || (found.brackets === "right" && !found.operator.startsWith(" "));
  // Between "<<" and ">>=", a name padded with spaces and followed by code is two operators.
  if (!isLike || (!isLast && found.name !== found.name.trim())) return undefined;
  const why = slipIn(found) ?? "it is not alone on its line";
  return unread(found, `${why}; write just that, ${OR_IGNORE}`);
}

function inProse({ text }: Suspect, kind: Surrounding): Finding | undefined {
  const found = lookAlikeInProse(text);
  if (!found) return undefined;
  const slip = slipIn(found);
  const isIndented = kind === "fence" || /^[> ]*( {4}|\t)\s*$/.test(found.before.slice(-99));
  const remedy = "write just that on a line in a fence, or put it in backticks if it is only shown";
  if (slip) return unread(found, `${slip}; ${remedy}`);
  const place = HIDING_PLACES[kind] ?? (isIndented ? INDENTED : undefined);
  return unread(found, place ?? `it is part of the text around it; ${remedy}`);
}

function inPieces({ line }: Suspect, { lines }: Surroundings): Finding | undefined {
  const broken = brokenHeader(lines, line - 1);
  if (!broken) return undefined;
  const why =
    "it is broken over lines, probably by a formatter such as Prettier; restore the chunk, " +
    'and set embeddedLanguageFormatting to "off"';
  return { ...unread(broken.found, why), line: broken.row + 1 };
}

function languageOpenedBy({ text }: Suspect): string | undefined {
  const info = parseOpening(withoutMargin(text))?.info;
  return info?.includes("ignore") ? undefined : info?.[0];
}

/** Such a transcript is in no block, so only its warning tells of it. */
export function isOfHiddenTranscript({ message }: Fault): boolean {
  return message.startsWith(NEVER_RUN);
}

function hiddenTranscript({ text, block }: Suspect, kind: Surrounding): Finding | undefined {
  let why = HIDING_PLACES[kind] ?? INDENTED;
  if (block?.fence) {
    const { marker, info } = block.fence;
    const isNested = !withoutMargin(text).startsWith(marker);
    if (isNested && SHOWS_MARKDOWN.test(info[0] ?? "")) return undefined;
    why = `it is inside the fence that opens at line ${block.firstLine - 1}; close that one first`;
  }
  const offset = text.length - withoutMargin(text).length;
  return { offset, message: `${NEVER_RUN}: ${why}, ${OR_IGNORE}` };
}
