import type { OutputFile } from "../expand/part.js";
import { noting, type Plan, writing } from "./change.js";
import { type BookSnapshot, type Entry, selectionOf, type Wanted } from "./snapshot.js";
import { fingerprint, formatState, withEarlier } from "./state.js";
import { keeping } from "./undo.js";

/** Gives chapters new bytes. `entries` has each as it was read. */
export function planChapters(
  edited: ReadonlyMap<string, Buffer>,
  entries: ReadonlyMap<string, Entry>,
): Required<Plan> {
  const changes = [...edited].map(([path, bytes]) => writing(entries.get(path) as Entry, bytes));
  return { changes, keep: changes.flatMap((change) => keeping("chapter", change)) };
}

/** Records that the chapters now hold all that was read from these files, so they may be replaced. */
export function planAdoption(
  files: readonly OutputFile[],
  wanted: Wanted,
  { entries, ledger, state, head, pathsToChapters }: BookSnapshot,
): Required<Plan> {
  const rows = new Map(state?.files);
  const keep = files.flatMap(({ path, text, definition }) => {
    const entry = entries.get(path) as Entry;
    // The file may still differ in form, as by a byte-order mark or a missing last newline.
    const fingerprints = [...new Set([text, entry.file?.bytes ?? text].map(fingerprint))];
    const written = state?.files.get(path);
    // Only a text that git can put back: a user may well take an edit back by hand.
    const inGit = [head?.files.get(path), head?.staged?.get(path)].flatMap((bytes) =>
      bytes && written?.fingerprints.includes(fingerprint(bytes)) ? bytes : [],
    );
    const chapter = pathsToChapters.get(definition.chapter.path) ?? "";
    rows.set(path, { chapter, fingerprints, earlier: withEarlier(written, inGit) });
    return keeping("stitched", writing(entry, text), path).map((kept) => ({ ...kept, written }));
  });
  return {
    changes: noting(ledger, formatState({ ...selectionOf(wanted, state), files: rows })),
    keep,
  };
}
