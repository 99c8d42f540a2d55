import { type Fault, throwIfAny } from "../base/fault.js";
import { type Change, isLink, type Kept, noting, type Plan, removing } from "./change.js";
import { ownership } from "./ownership.js";
import type { Entry, Snapshot } from "./snapshot.js";
import { exactPrint, formatState } from "./state.js";

/** What must be kept for a change to be undone. */
export function keeping(role: Kept["role"], change: Change, path?: string): Kept[] {
  const { target, before, after, mode } = change;
  const left = after === undefined || isLink(after) ? undefined : exactPrint(after);
  return before ? [{ role, target, before, mode, left, path }] : [];
}

/** A run that can be undone, and what now stands where each of its kept texts stood. */
export interface PastRun {
  readonly command: string;
  /** Its folder in the journal, as the user would type it. */
  readonly shown: string;
  /** The file that describes it. With this gone, the run is forgotten. */
  readonly record: Entry;
  readonly texts: readonly { kept: Kept; entry: Entry; copy: Entry }[];
}

/** Puts back what a run replaced. `snapshot` is of the folder that the run wrote to. */
export function planUndo({ command, shown, record, texts }: PastRun, snapshot: Snapshot): Plan {
  const whose = ownership(snapshot);
  const [changes, faults]: [Change[], Fault[]] = [[], []];
  for (const { kept, entry, copy } of texts) {
    const { role, target, before, mode, left, path } = kept;
    const now = removing(entry).before;
    if (isSame(now, before)) continue;
    const isAsLeft = entry.file && !isLink(now) && exactPrint(entry.file.bytes) === left;
    const isFree = entry.kind === "nothing" || (entry.file && path && whose(path).is !== "user");
    if (isAsLeft || (role !== "chapter" && isFree && !entry.blocker)) {
      changes.push({ target, shown: entry.shown, before: now, after: before, mode });
    } else if (role !== "stitched") {
      const message =
        `has changed since ${command}, so nothing is undone; its earlier text is in ${copy.shown}, ` +
        `and removing ${shown} lets undo go further back`;
      faults.push({ at: { file: entry.shown }, message });
    }
  }
  throwIfAny(faults);
  // The state goes first, so that at no moment does it vouch for edits that no chapter holds.
  const forgetting = [record, ...texts.map(({ copy }) => copy)].map((entry) => ({
    ...removing(entry),
    isNote: true,
  }));
  return { changes: [...disown(texts, snapshot), ...changes, ...forgetting] };
}

/** Once the chapters go back, the edits in the stitched files are the user's again. */
function disown(texts: PastRun["texts"], { ledger, state }: Snapshot): Change[] {
  const stitched = texts.map(({ kept }) => kept).filter(({ role }) => role === "stitched");
  if (!state || stitched.length === 0) return [];
  const files = new Map(state.files);
  for (const { path = "", written } of stitched) {
    if (written) files.set(path, written);
    else files.delete(path);
  }
  return noting(ledger, formatState({ ...state, files }));
}

export function isSame(one: Change["before"], other: Change["before"]): boolean {
  if (isLink(one) || isLink(other)) return isLink(one) && isLink(other) && one.link === other.link;
  return one && other ? one.equals(other) : one === other;
}
