// How the tangler knows its own commits.
import { DEFAULT_FOLDER } from "../read/find-chapters.js";
import { git, headCommit } from "./git.js";

// A fixed author makes the ids the same everywhere, and marks the commits as the tangler's.
export const AUTHOR = "tangle <tangle@tangle.invalid>";

/** The last line of a part's commit message. `prefix` is the book's folder in the repository. */
export function signature(prefix: string, part: number): string {
  return `Tangled-Part: ${prefix}${DEFAULT_FOLDER} ${part}`;
}

export function isTanglers(cwd: string, id: string, lastLine = ""): boolean {
  const object = git(cwd, ["cat-file", "-p", id]);
  return object.includes(`\ncommitter ${AUTHOR} `) && object.endsWith(lastLine);
}

/** Whether HEAD is a part tag, or work on top of one. */
export function isFromPartTag(cwd: string): boolean {
  const head = headCommit(cwd);
  if (!head) return false;
  // The chain of parts starts with no parent, so the root commit tells whose history this is.
  return isTanglers(cwd, git(cwd, ["rev-list", "--first-parent", "--max-parents=0", head]));
}
