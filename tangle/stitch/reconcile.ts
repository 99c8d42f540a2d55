import type { BlockEdit } from "../disk/edit-chapters.js";
import type { Use } from "../expand/expand.js";
import { type Fault, formatPosition, type Position } from "../fault.js";
import { groupBy } from "../group.js";
import { type Piece, positionIn } from "../model.js";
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
): Map<Piece, BlockEdit[]> {
  const agreed = new Map<Piece, BlockEdit[]>();
  for (const [piece, all] of groupBy(edits, (edit) => edit.piece)) {
    const byUse = groupBy(all, (edit) => edit.use);
    const chosen = byUse.get(all[0].use) ?? [];
    const result = codeAfter(piece, chosen);
    const uses = usesByName.get(piece.name) ?? [];
    const other = uses.find(({ use }) => codeAfter(piece, byUse.get(use) ?? []) !== result);
    if (other) {
      const how = byUse.has(other.use) ? "in another way" : "not";
      const message =
        `<<${piece.name}>> (${formatPosition(positionIn(piece))}) is edited here, and ${how} ` +
        `at ${formatPosition(other.at)}; make the two the same, or edit the chapter`;
      faults.push({ at: uses.find(({ use }) => use === all[0].use)?.at, message });
    }
    const { source, block, header } = piece;
    agreed.set(
      piece,
      chosen.map(({ index, removes, lines }) => ({
        source,
        block,
        row: header + 1 + index,
        removes,
        lines,
      })),
    );
  }
  return agreed;
}

function codeAfter({ code }: Piece, edits: readonly ChunkEdit[]): string {
  const rows = [...code.map((line) => [line]), []];
  for (const { index, removes, lines } of edits.toSorted((a, b) => b.removes - a.removes)) {
    rows[index] = removes ? [...lines] : [...lines, ...(rows[index] ?? [])];
  }
  return JSON.stringify(rows.flat());
}
