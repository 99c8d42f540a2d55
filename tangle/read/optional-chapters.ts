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
}

export function sortOut(attempts: readonly Attempt[], optional: ReadonlySet<string>): Sorted {
  if (optional.size === 0) return { chapters: attempts, passedOver: [] };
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
  return {
    chapters: attempts.filter(isChapter),
    passedOver: attempts
      .filter((attempt) => !isChapter(attempt) && !outputs.has(attempt.path))
      .flatMap(({ parsed }) => parsed ?? []),
  };
}
