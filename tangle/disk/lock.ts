import { lstatSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { STATE_FOLDER } from "../expand/paths.js";
import { fail, systemErrorCode } from "../fault.js";

const POLL_MS = 20;
const PATIENCE_MS = 60_000;
// A lock is empty only for the moment between its creation and its owner's first write.
const UNSIGNED_GRACE_MS = 1000;

/** Runs the work while no other tangler is writing to the same output folder. */
export async function withLock<Result>(root: string, work: () => Promise<Result>): Promise<Result> {
  const folder = join(root, STATE_FOLDER);
  const lock = join(folder, "lock");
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
