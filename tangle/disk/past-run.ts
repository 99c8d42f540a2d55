import { realpathSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { fail } from "../base/fault.js";
import type { Entry, Snapshot } from "../plan/snapshot.js";
import { parseState } from "../plan/state.js";
import type { PastRun } from "../plan/undo.js";
import { readEntry } from "./entry.js";
import { listRuns, RECORD_FILE, RECORD_VERSION, type RunRecord, UNDO_FOLDER } from "./journal.js";
import type { Scope } from "./transaction.js";

export interface Undoable {
  readonly run: PastRun;
  readonly scope: Scope;
  /** Of the folder that the run wrote to. */
  readonly snapshot: Snapshot;
}

/** The last run in the journal, if there is one, and the disk as it is now. */
export function readLastRun(cwd: string): Undoable | undefined {
  const project = realpathSync(cwd);
  const last = listRuns(project).at(-1);
  if (last === undefined) return undefined;
  const shown = `${UNDO_FOLDER}/${last}`;
  const look = (path: string): Entry =>
    readEntry(resolve(project, path), relative(project, resolve(project, path)));
  const damaged = (): never =>
    fail("this record of a run is damaged; remove it to let undo go further back", { file: shown });

  const record = look(`${shown}/${RECORD_FILE}`);
  const { command, root, ledger: ledgerPath, kept } = parseRecord(record) ?? damaged();
  const texts = kept.map(({ link, ...rest }, index) => {
    const copy = look(`${shown}/${index}`);
    const before = link === undefined ? (copy.file?.bytes ?? damaged()) : { link };
    const entry = look(rest.target);
    return { kept: { ...rest, target: entry.named, before }, entry, copy };
  });
  const ledger = look(join(root, ledgerPath));
  const entries = new Map(texts.map(({ kept, entry }) => [kept.path ?? "", entry]));
  return {
    run: { command, shown, record, texts },
    scope: { command: "tangle undo", cwd, out: root || ".", ledger: ledgerPath },
    snapshot: { entries, ledger, state: parseState(ledger.file?.bytes) },
  };
}

function parseRecord({ file }: Entry): RunRecord | undefined {
  try {
    const record = JSON.parse(String(file?.bytes)) as RunRecord;
    const paths = [record.root, record.ledger, ...record.kept.map(({ target }) => target)];
    // No run writes to .git, so a record that says so is none of ours.
    const isSound = paths.every((path) => !path.toLowerCase().split(/[\\/]/).includes(".git"));
    return record.version === RECORD_VERSION && isSound ? record : undefined;
  } catch {
    return undefined;
  }
}
