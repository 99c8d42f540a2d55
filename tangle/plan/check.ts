import { unifiedDiff } from "../base/diff.js";
import { collect, type Fault } from "../base/fault.js";
import { OutputFolder } from "../disk/output-folder.js";
import { parseState, readStateText } from "../disk/state.js";
import { faultsOfPart, tanglePart } from "../expand/part.js";
import { findUnused } from "../expand/unused.js";
import type { Project } from "../read/load.js";
import { type Difference, survey } from "./survey.js";

const MESSAGES: Record<Difference["kind"], string> = {
  missing: "missing; run tangle",
  stale: "stale: it differs from the chapters; run tangle, or tangle stitch to keep its edits",
  "not executable": "not executable, though it starts with #!; run tangle",
  "left over": "left over: this part has no such file; run tangle",
};

/** All that is wrong with a book and the files tangled from it. Writes nothing. */
export async function checkProject(
  project: Project,
  part: number,
  folder?: string,
): Promise<Fault[]> {
  const { book } = project;
  // Part 0 may be a mere frame for part 1 to fill in; only tags need it to stand alone.
  const others = book.parts.filter((other) => other > 0 && other !== part);
  const faults = [...others.flatMap((other) => faultsOfPart(book, other)), ...findUnused(book)];
  try {
    const out = new OutputFolder(project, folder);
    const state = parseState(readStateText(out.root));
    for (const difference of await survey(project, tanglePart(book, part), out, state)) {
      const { kind, path, existing, wanted } = difference;
      const file = out.shown(path);
      const [onDisk, inBook] = [existing?.bytes.toString() ?? "", wanted?.text ?? ""];
      const labels: [string, string] = [`${file} (on disk)`, `${file} (from the chapters)`];
      const detail = onDisk === inBook ? undefined : unifiedDiff(onDisk, inBook, labels);
      faults.push({ at: { file }, message: MESSAGES[kind], detail });
    }
  } catch (error) {
    collect(error, faults);
  }
  return faults;
}
