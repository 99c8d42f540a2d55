import type { Span, Use, Visit } from "../expand/expand.js";
import type { OutputFile } from "../expand/part.js";
import type { Template } from "../model/book.js";

/** A file's lines with their origins, and the lines that each use of a chunk covers. */
export interface Traced {
  readonly file: OutputFile;
  readonly origins: readonly (readonly Span[])[];
  readonly extents: ReadonlyMap<Use, { first: number; last: number }>;
}

export function traceFile(file: OutputFile): Traced {
  // noweb copies the white space around a lone reference, which to us is padding.
  const origins = file.origins().map((spans) => {
    const own = spans.filter(({ visit }) => !templateOf(visit)?.alone);
    return own.length > 0 ? own : spans;
  });
  const extents = new Map<Use, { first: number; last: number }>();
  origins.forEach((spans, line) => {
    for (const use of spans.flatMap(({ visit }) => lineage(visit.use))) {
      extents.set(use, { first: extents.get(use)?.first ?? line, last: line });
    }
  });
  return { file, origins, extents };
}

export function templateOf({ definition, index }: Visit): Template | undefined {
  const line = definition.code[index];
  return typeof line === "object" ? line : undefined;
}

/** A use, the use that refers to it, and so on up to the file. */
export function lineage(use: Use): Use[] {
  const uses: Use[] = [];
  for (let next: Use | undefined = use; next; next = next.from?.visit.use) uses.push(next);
  return uses;
}

/** Whether the reference shares its line with other text. */
export function isInline({ from }: Use): boolean {
  return from !== undefined && !templateOf(from.visit)?.alone;
}

/** Whether an edit here would show somewhere else too. */
export type IsShared = (use: Use) => boolean;
