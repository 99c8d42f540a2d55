import type { Fault, Position } from "../base/fault.js";
import { MAX_WARNINGS } from "../base/limits.js";
import type { Book } from "../model/book.js";
import type { ParsedChapter } from "../parse/chapter.js";
import { warnOfFences, warnOfHeadlessCode } from "./chunkless.js";
import { warnOfDroppedCode } from "./dropped-code.js";
import { warnOfLostFrontMatter } from "./lost-front-matter.js";
import { warnOfNames } from "./names.js";
import { warnOfStrayProse } from "./stray-prose.js";
import { warnOfUnmarkedPatches } from "./unmarked-patches.js";
import { warnOfUnreadLines } from "./unread-lines.js";
import { warnOfUnrunTranscripts } from "./unrun-transcripts.js";
import { warnOfVerbatimSlips } from "./verbatim-slips.js";
import type { Warn } from "./warn.js";

export interface Linting {
  readonly book: Book;
  readonly chapters: readonly ParsedChapter[];
  /** Files that would be chapters if their chunks could be read. */
  readonly passedOver: readonly ParsedChapter[];
  readonly faults: readonly Fault[];
  /** Those of the fences that are run as transcripts. */
  readonly languages: readonly string[];
}

/** What a book probably means and does not say. A line gets one warning, or none if it has a fault. */
export function findWarnings({ book, chapters, passedOver, faults, languages }: Linting): Fault[] {
  const lineOf = (at?: Position): string => `${at?.file}:${at?.line}`;
  const spokenOf = new Set(faults.map(({ at }) => lineOf(at)));
  const warnings: Required<Pick<Fault, "at" | "message">>[] = [];
  const warn: Warn = (at, message) => {
    if (warnings.length > MAX_WARNINGS || spokenOf.has(lineOf(at))) return;
    spokenOf.add(lineOf(at));
    warnings.push({ at, message });
  };

  for (const parsed of chapters) {
    warnOfStrayProse(parsed, warn);
    warnOfUnreadLines(parsed, languages, warn);
    warnOfUnrunTranscripts(parsed, languages, warn);
    warnOfDroppedCode(parsed, warn);
    warnOfFences(parsed, book.names, warn);
    warnOfHeadlessCode(parsed, languages, warn);
    warnOfLostFrontMatter(parsed, warn);
  }
  for (const parsed of passedOver)
    warnOfUnreadLines(parsed, languages, warn, { transcripts: false });
  for (const one of [book, ...book.exercises.map((exercise) => exercise.book)]) {
    warnOfNames(one, warn);
    warnOfVerbatimSlips(one, warn);
    warnOfUnmarkedPatches(one, warn);
  }

  const order = new Map([...chapters, ...passedOver].map(({ chapter }, n) => [chapter.path, n]));
  const rank = ({ file }: Position): number => order.get(file) ?? 0;
  const next = warnings[MAX_WARNINGS];
  const message = `there are more than ${MAX_WARNINGS} warnings; mend these to see the rest`;
  return warnings
    .slice(0, MAX_WARNINGS)
    .sort((a, b) => rank(a.at) - rank(b.at) || (a.at.line ?? 0) - (b.at.line ?? 0))
    .concat(next ? [{ at: next.at, message }] : []);
}
