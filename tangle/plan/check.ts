import { unifiedDiff } from "../base/diff.js";
import type { Fault } from "../base/fault.js";
import { ownership } from "./ownership.js";
import type { BookSnapshot, Wanted } from "./snapshot.js";
import { type Difference, survey } from "./survey.js";

const MESSAGES: Record<Difference["kind"], string> = {
  missing: "missing; run tangle",
  stale: "stale: it differs from the chapters; run tangle, or tangle stitch to keep its edits",
  "not executable": "not executable, though it starts with #!; run tangle",
  "left over": "left over: this part has no such file; run tangle",
};

/** A fault for each file that is not as the book has it. */
export function checkFiles(wanted: Wanted, snapshot: BookSnapshot): Fault[] {
  return survey(wanted, snapshot, ownership(snapshot, wanted)).map(({ kind, entry, wanted }) => {
    const file = entry.shown;
    const [onDisk, inBook] = [entry.file?.bytes.toString() ?? "", wanted?.content.toString() ?? ""];
    const labels: [string, string] = [`${file} (on disk)`, `${file} (from the chapters)`];
    const isCopy = kind === "stale" && wanted?.source;
    const message = isCopy ? `stale: it differs from ${wanted.source}; run tangle` : MESSAGES[kind];
    const isBinary = onDisk.includes("\0") || inBook.includes("\0");
    const detail = onDisk === inBook || isBinary ? undefined : unifiedDiff(onDisk, inBook, labels);
    return { at: { file }, message, detail };
  });
}
