import { existsSync, lstatSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { uptime } from "node:os";
import { join } from "node:path";
import { fail, systemErrorCode } from "../base/fault.js";
import { STATE_FOLDER } from "../expand/paths.js";

const LOCK_FILE = `${STATE_FOLDER}/lock`;
const POLL_MS = 20;
const PATIENCE_MS = 60_000;
// A lock is empty only for the moment between its creation and its owner's first write.
const UNSIGNED_GRACE_MS = 1000;
// For the difference between the clock that stamps files and the one that counts from boot.
const CLOCK_SLACK_MS = 2000;
const TICKS_PER_SECOND = 100;

/** Waits until no other tangler is writing to a folder. Returns the way to release it. */
export async function lock(root: string): Promise<() => void> {
  const file = join(root, LOCK_FILE);
  const deadline = Date.now() + PATIENCE_MS;
  while (!tryLock(join(root, STATE_FOLDER), file)) {
    if (isAbandoned(file)) rmSync(file, { force: true, recursive: true });
    else if (Date.now() > deadline)
      fail("another run holds this lock; if none does, delete it", { file });
    else await new Promise((resume) => setTimeout(resume, POLL_MS));
  }
  return () => rmSync(file, { force: true });
}

export function isLocked(root: string): boolean {
  return existsSync(join(root, LOCK_FILE));
}

function tryLock(folder: string, file: string): boolean {
  if (lstatSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) rmSync(folder);
  mkdirSync(folder, { recursive: true });
  try {
    writeFileSync(file, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    // A run that is ending may have just taken its empty folder away.
    if (["EEXIST", "ENOENT"].includes(systemErrorCode(error) ?? "")) return false;
    rmSync(file, { force: true });
    throw error;
  }
}

function isAbandoned(file: string): boolean {
  try {
    const stats = lstatSync(file);
    if (!stats.isFile()) return true;
    const owner = readFileSync(file, "utf8");
    if (owner === "") return Math.abs(Date.now() - stats.mtimeMs) > UNSIGNED_GRACE_MS;
    if (!/^[1-9]\d{0,8}$/.test(owner) || Number(owner) === process.pid) return true;
    if (cannotBeOwner(owner, stats.mtimeMs)) return true;
    process.kill(Number(owner), 0);
    return false;
  } catch (error) {
    return systemErrorCode(error) === "ESRCH";
  }
}

/** A container soon gives a killed run's number to something else. Only Linux lets us see that. */
function cannotBeOwner(pid: string, lockedAt: number): boolean {
  if (!existsSync(`/proc/${pid}/stat`)) return false;
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").replace(/.*\) /s, "").split(" ");
  const startedAt = Date.now() - 1000 * (uptime() - Number(fields[19]) / TICKS_PER_SECOND);
  const isThread = !readFileSync(`/proc/${pid}/status`, "utf8").includes(`\nTgid:\t${pid}\n`);
  return fields[0] === "Z" || isThread || startedAt > lockedAt + CLOCK_SLACK_MS;
}
