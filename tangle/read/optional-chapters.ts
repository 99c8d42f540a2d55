// A file with another Markdown extension, such as .mdx, is a chapter only if it holds a chunk.
import type { Fault } from "../base/fault.js";
import { outputPath } from "../expand/paths.js";
import type { ParsedChapter } from "../parse/chapter.js";

/** What came of reading one file. */
export interface Attempt {
  readonly path: string;
  readonly parsed?: ParsedChapter;
  readonly faults: readonly Fault[];
  readonly warnings: readonly Fault[];
}

export interface Sorted {
  readonly chapters: readonly Attempt[];
  /** The files with no chunk. They may still have something that was meant to be one. */
  readonly passedOver: readonly ParsedChapter[];
  /** Warnings of what else is lost with the files that are left out. */
  readonly losses: readonly Fault[];
}

export function sortOut(attempts: readonly Attempt[], optional: ReadonlySet<string>): Sorted {
  if (optional.size === 0) return { chapters: attempts, passedOver: [], losses: [] };
  const definitionsOf = ({ parsed }: Attempt) => parsed?.definitions ?? [];
  // What the book itself writes is output, even if it shows a chunk.
  const outputs = new Set(
    attempts.flatMap((attempt) =>
      definitionsOf(attempt)
        .map(({ name }) => outputPath(name))
        .filter((path) => path !== attempt.path),
    ),
  );
  const isChapter = (attempt: Attempt): boolean =>
    !optional.has(attempt.path) ||
    (definitionsOf(attempt).length > 0 && !outputs.has(attempt.path));
  const others = attempts.filter((attempt) => !isChapter(attempt) && !outputs.has(attempt.path));
  return {
    chapters: attempts.filter(isChapter),
    passedOver: others.flatMap(({ parsed }) => parsed ?? []),
    losses: others.flatMap(warnOfLoss),
  };
}

function warnOfLoss({ parsed, faults }: Attempt): Fault[] {
  if (!parsed)
    return faults.map(({ at, message }) => ({
      at,
      message: `any chunks here are left out: ${message}`,
    }));
  const message =
    "this copy is not made, since a file with no chunk is no chapter; rename it to .md";
  return parsed.copies.map(({ at }) => ({ at, message }));
}
