import { type Fault, throwIfAny } from "../base/fault.js";
import { between, type Change, type Kept, type Plan, removing, writing } from "./change.js";
import { ownership } from "./ownership.js";
import type { Entry, Snapshot } from "./snapshot.js";
import { fingerprint, formatState, type Written } from "./state.js";
import { whyBlocked } from "./survey.js";
import { keeping } from "./undo.js";

const NOT_WOVEN = "weaving did not write this; choose another --out, or add --force to replace it";

/** Every change that makes a folder hold a site. Files that weaving did not write stay. */
export function planSite(
  site: ReadonlyMap<string, string | Buffer>,
  snapshot: Snapshot,
  force = false,
): Plan {
  const { entries, ledger, state } = snapshot;
  const whose = ownership(snapshot);
  const removals = [...entries]
    .filter(([path, { file }]) => file && !site.has(path) && whose(path).is !== "user")
    .map(([, entry]) => removing(entry));
  const leaving = new Set(removals.map(({ target }) => target));
  const [faults, writes, keep]: [Fault[], Change[], Kept[]] = [[], [], []];
  const claim = (entry: Entry, isUsers: boolean, change: Change, path?: string): void => {
    const why =
      entry.forbidden ?? whyBlocked(entry, leaving) ?? (isUsers && !force ? NOT_WOVEN : undefined);
    if (why) faults.push({ at: { file: entry.shown }, message: why });
    else if (isUsers) keep.push(...keeping("dropped", change, path));
  };

  const [during, after] = [new Map(state?.files), new Map<string, Written>()];
  for (const [path, content] of site) {
    const entry = entries.get(path) as Entry;
    const isCurrent = entry.file?.bytes.equals(Buffer.from(content));
    // An image may be its own copy, when the site is woven into the folder of chapters.
    if (isCurrent && !during.has(path)) continue;
    const print = fingerprint(content);
    after.set(path, { chapter: "", fingerprints: [print] });
    during.set(path, {
      chapter: "",
      fingerprints: [print, ...(during.get(path)?.fingerprints ?? [])],
    });
    if (isCurrent) continue;
    writes.push(writing(entry, content));
    claim(entry, whose(path).is === "user", writing(entry, content), path);
  }
  const manifest = formatState({ files: after });
  claim(ledger, Boolean(ledger.file) && !state, writing(ledger, manifest));
  throwIfAny(faults);

  const changes = [...removals, ...writes];
  return { changes: between(ledger, formatState({ files: during }), changes, manifest), keep };
}
