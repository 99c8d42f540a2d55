import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";

/**
 * A hook is given variables that are right only in the folder where it starts: with `GIT_DIR`
 * alone, git takes any folder for the top of the work tree. So git is left to find its own way.
 */
export function environmentFor(cwd: string): NodeJS.ProcessEnv {
  const { GIT_INDEX_FILE, GIT_PREFIX, ...general } = process.env;
  const { GIT_DIR = "", GIT_WORK_TREE = "", GIT_COMMON_DIR, ...unplaced } = general;
  const holdsAnywhere = isAbsolute(GIT_DIR) && isAbsolute(GIT_WORK_TREE);
  return holdsAnywhere || !isBelowDotGit(cwd) ? general : unplaced;
}

function isBelowDotGit(folder: string): boolean {
  if (existsSync(join(folder, ".git"))) return true;
  return dirname(folder) !== folder && isBelowDotGit(dirname(folder));
}
