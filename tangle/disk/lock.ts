import { existsSync, lstatSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fail, systemErrorCode } from "../base/fault.js";
import { STATE_FOLDER } from "../expand/paths.js";
import { stamp } from "./stamp.js";
import { STATE_FILE } from "./state.js";

const LOCK_FILE = `${STATE_FOLDER}/lock`;
const POLL_MS = 20;
const PATIENCE_MS = 60_000;
// A lock is empty only for the moment between its creation and its owner's first write.
const UNSIGNED_GRACE_MS = 1000;

/** Runs the work while no other tangler is writing to the same output folder. */
export async function withLock<Result>(root: string, work: () => Promise<Result>): Promise<Result> {
  const folder = join(root, STATE_FOLDER);
  const lock = join(root, LOCK_FILE);
  if (lstatSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) rmSync(folder);
  mkdirSync(folder, { recursive: true });

  const deadline = Date.now() + PATIENCE_MS;
  while (!tryLock(lock)) {
    if (isAbandoned(lock)) rmSync(lock, { force: true, recursive: true });
    else if (Date.now() > deadline)
      fail("another run holds this lock; if none does, delete it", { file: lock });
    else await new Promise((resume) => setTimeout(resume, POLL_MS));
  }
  try {
    return await work();
  } finally {
    rmSync(lock, { force: true });
  }
}

/**
 * Gives a test of whether another run may have changed the folder's files since this call.
 * Such a run holds the lock throughout, and replaces the state before it changes any file.
 */
export function watchForOtherRuns(root: string): () => boolean {
  const state = [join(root, STATE_FILE)];
  const before = stamp(state);
  const wasLocked = existsSync(join(root, LOCK_FILE));
  return () => wasLocked || stamp(state) !== before;
}

function tryLock(lock: string): boolean {
  try {
    writeFileSync(lock, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if (systemErrorCode(error) === "EEXIST") return false;
    rmSync(lock, { force: true });
    throw error;
  }
}

function isAbandoned(lock: string): boolean {
  try {
    const stats = lstatSync(lock);
    if (!stats.isFile()) return true;
    const owner = readFileSync(lock, "utf8");
    if (owner === "") return Math.abs(Date.now() - stats.mtimeMs) > UNSIGNED_GRACE_MS;
    if (!/^[1-9]\d{0,8}$/.test(owner)) return true;
    process.kill(Number(owner), 0);
    return false;
  } catch (error) {
    return systemErrorCode(error) === "ESRCH";
  }
}
