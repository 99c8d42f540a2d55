// The one way in which any command changes a user's files.
import { lstatSync, readFileSync, readlinkSync, rmSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { fail, failOnFile, systemErrorCode } from "../base/fault.js";
import { STATE_FOLDER } from "../expand/paths.js";
import type { Change, Plan } from "../plan/change.js";
import { STATE_FILE } from "../plan/state.js";
import { isSame } from "../plan/undo.js";
import { Journal } from "./journal.js";
import { isLocked } from "./lock.js";
import { isAbsence, RealPaths } from "./real-paths.js";
import { Staging } from "./staging.js";
import { stamp } from "./stamp.js";
import { inStateFolder, removeIfEmpty } from "./state-folder.js";

export interface Scope {
  /** The call, by which `tangle undo` names the run. */
  readonly command: string;
  /** The project's folder, which holds the journal. */
  readonly cwd: string;
  /** The folder to lock, as the user gave it. */
  readonly out?: string;
  /** The file in it that a run replaces before it changes any other. */
  readonly ledger?: string;
}

/** Makes a plan and carries it out. If another run comes between the two, it plans again. */
export async function transact<Made extends Plan>(
  scope: Scope,
  makePlan: () => Made | Promise<Made>,
): Promise<Made> {
  const { cwd, out = ".", ledger = STATE_FILE } = scope;
  const root = realFolder(resolve(cwd, out), out);
  const [wasLocked, firstStamp] = [isLocked(root), stamp([join(root, ledger)])];
  const wasDisturbed = (): boolean => wasLocked || stamp([join(root, ledger)]) !== firstStamp;

  // The first plan takes no lock, so that a run with a fault or with nothing to do writes nothing.
  let draft: Made | undefined;
  try {
    draft = await makePlan();
  } catch (error) {
    if (!wasDisturbed()) throw error;
  }
  if (draft?.changes.length === 0 && !wasDisturbed() && !new Staging(root).exists()) return draft;
  try {
    return await inStateFolder(root, async () => {
      const plan = draft && !wasDisturbed() ? draft : await makePlan();
      const project = realFolder(cwd, ".");
      const journal = new Journal(project, { ...scope, root, ledger });
      const work = () => carryOut(plan, root, journal);
      if (!plan.keep?.length || project === root) work();
      else
        await inStateFolder(project, work).catch((error) =>
          failOnFile(error, "write", STATE_FOLDER),
        );
      return plan;
    });
  } catch (error) {
    // With every file up to date, a read-only folder is no reason to fail.
    if (draft?.changes.every(({ isNote }) => isNote) && systemErrorCode(error)) return draft;
    return failOnFile(error, "write", join(out, STATE_FOLDER));
  }
}

function realFolder(folder: string, shown: string): string {
  try {
    return new RealPaths().folder(folder).path;
  } catch (error) {
    return failOnFile(error, "read", shown);
  }
}

function carryOut({ changes, keep = [] }: Plan, root: string, journal: Journal): void {
  const staging = new Staging(root);
  staging.open();
  let hasBegun = false;
  try {
    attemptEach(changes, (change, index) => staging.add(change, index));
    if (keep.length > 0) journal.add(keep);
    // Once for them all, so that a save during the planning stops the run with nothing changed.
    attemptEach(changes, (change) => {
      if (change.before && !change.isNote) requireUnchanged(change);
    });
    attemptEach(changes, (change, index) => {
      const check = () => requireUnchanged(change);
      if (change.after === undefined) remove(change.target, root, check);
      else staging.install(index, change.target, check);
      hasBegun ||= keep.some(({ target }) => target === change.target);
    });
  } catch (error) {
    if (!hasBegun) journal.withdraw();
    throw error;
  } finally {
    staging.clear();
  }
  if (keep.length > 0) journal.prune();
}

function attemptEach(changes: readonly Change[], step: (change: Change, index: number) => void) {
  changes.forEach((change, index) => {
    try {
      step(change, index);
    } catch (error) {
      if (change.isNote) throw error;
      failOnFile(error, change.after === undefined ? "remove" : "write", change.shown);
    }
  });
}

function requireUnchanged({ target, before, shown }: Change): void {
  if (isSame(contentAt(target), before)) return;
  fail("it changed during this run, and is left as it is; run again", { file: shown });
}

function contentAt(target: string): Change["before"] {
  try {
    const stats = lstatSync(target, { throwIfNoEntry: false });
    if (stats?.isSymbolicLink()) return { link: readlinkSync(target) };
    return stats?.isFile() ? readFileSync(target) : undefined;
  } catch (error) {
    if (isAbsence(error)) return undefined;
    throw error;
  }
}

/** Removes a file, and the folders below `root` that this leaves empty. */
function remove(target: string, root: string, check: () => void): void {
  check();
  rmSync(target);
  let folder = dirname(target);
  while (folder.startsWith(root + sep) && removeIfEmpty(folder)) folder = dirname(folder);
}
