import { groupBy } from "../../base/group.js";
import { linesOf } from "../../base/lines.js";
import type { Definition } from "../../model/book.js";
import { stepAfter } from "../../steps/step.js";
import type { StepFiles } from "../../steps/step-files.js";
import type { Row } from "./rows.js";

/** Adds a row for each reference that stands alone and has nothing to put in the file yet. */
export function withHoles(
  rows: readonly Row[],
  definition: Definition,
  name: string,
  files: StepFiles,
): readonly Row[] {
  const holes = groupBy(findHoles(rows, definition, name, files), ({ index }) => index);
  if (holes.size === 0) return rows;
  const merged: Row[] = [];
  for (const row of rows) {
    if (row.kind !== "removed") {
      merged.push(...(holes.get(row.index) ?? []));
      holes.delete(row.index);
    }
    merged.push(row);
  }
  return merged.concat(...holes.values());
}

/** Tangles the step again with such lines kept, which shows where they stand. */
function findHoles(rows: readonly Row[], definition: Definition, name: string, files: StepFiles) {
  const written = new Set(rows.map(({ visit }) => visit?.index));
  const code = definition.code.map((line, index) => {
    const isOwn = (definition.signs?.[index] ?? "+") === "+";
    const isHole = typeof line === "object" && line.alone && isOwn && !written.has(index);
    return isHole ? { ...line, alone: false } : line;
  });
  if (code.every((line, index) => line === definition.code[index])) return [];

  const standIn = { ...definition, code };
  const file = files.fileAt(name, stepAfter(definition), standIn);
  const lines = linesOf(file?.text ?? "");
  const holes: Row[] = [];
  let extraLines = 0;
  file?.origins().forEach((spans, at) => {
    const visit = spans.find(
      ({ visit: { definition: from, index } }) =>
        from === standIn && code[index] !== definition.code[index],
    )?.visit;
    if (!visit) return;
    holes.push({
      kind: "hole",
      index: at - extraLines,
      visit: { ...visit, definition },
      spans: [],
    });
    if (lines[at]?.trim() === "") extraLines++;
  });
  return holes;
}
