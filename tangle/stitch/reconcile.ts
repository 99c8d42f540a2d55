import { type Fault, formatPosition, type Position } from "../base/fault.js";
import { groupBy } from "../base/group.js";
import type { Use } from "../expand/expand.js";
import { type Definition, positionIn, typedLine } from "../model/book.js";
import type { ChunkEdit } from "./file-edits.js";

export interface UseInFile {
  readonly use: Use;
  readonly at: Position;
}

/** One set of edits for each definition, on which every use of its chunk must agree. */
export function reconcile(
  edits: readonly ChunkEdit[],
  usesByName: ReadonlyMap<string, readonly UseInFile[]>,
  faults: Fault[],
): Map<Definition, ChunkEdit[]> {
  const agreed = new Map<Definition, ChunkEdit[]>();
  for (const [definition, all] of groupBy(edits, (edit) => edit.definition)) {
    const byUse = groupBy(all, (edit) => edit.use);
    const chosen = byUse.get(all[0].use) ?? [];
    const result = codeAfter(definition, chosen);
    const uses = usesByName.get(definition.name) ?? [];
    const other = uses.find(({ use }) => codeAfter(definition, byUse.get(use) ?? []) !== result);
    if (other) {
      const how = byUse.has(other.use) ? "in another way" : "not";
      const message =
        `<<${definition.name}>> (${formatPosition(positionIn(definition))}) is edited here, and ${how} ` +
        `at ${formatPosition(other.at)}; make the two the same, or edit the chapter`;
      faults.push({ at: uses.find(({ use }) => use === all[0].use)?.at, message });
    }
    agreed.set(definition, chosen);
  }
  return agreed;
}

function codeAfter(definition: Definition, edits: readonly ChunkEdit[]): string {
  const rows = [...definition.code.map((_, index) => [typedLine(definition, index)]), []];
  for (const { index, removes, lines } of edits.toSorted((a, b) => b.removes - a.removes)) {
    rows[index] = removes ? [...lines] : [...lines, ...(rows[index] ?? [])];
  }
  return JSON.stringify(rows.flat());
}
