import { lstatSync, readdirSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { STATE_FOLDER } from "../expand/paths.js";
import { STATE_FILE } from "../plan/state.js";
import { lock } from "./lock.js";

const IGNORE_FILE = `${STATE_FOLDER}/.gitignore`;

/** Runs the work with a folder's `.tangle/` locked and in repair. If it stays empty, it goes. */
export async function inStateFolder<Result>(
  root: string,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  const folder = join(root, STATE_FOLDER);
  const release = await lock(root);
  try {
    for (const file of [join(root, IGNORE_FILE), join(root, STATE_FILE)]) {
      if (lstatSync(file, { throwIfNoEntry: false })?.isFile() === false) discard(file);
    }
    writeFileSync(join(root, IGNORE_FILE), "*\n");
    return await work();
  } finally {
    const isEmpty = readdirSync(folder).every((name) => name === "lock" || name === ".gitignore");
    if (isEmpty) discard(join(root, IGNORE_FILE));
    release();
    if (isEmpty) removeIfEmpty(folder);
  }
}

export function discard(path: string): void {
  rmSync(path, { recursive: true, force: true });
}

/** Says whether the folder is gone. A link to a folder stays. */
export function removeIfEmpty(folder: string): boolean {
  try {
    rmdirSync(folder);
    return true;
  } catch {
    return false;
  }
}
