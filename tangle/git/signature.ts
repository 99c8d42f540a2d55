// How the tangler knows its own commits.
import { git, headCommit } from "./git.js";

// A fixed author makes the ids the same everywhere, and marks the commits as the tangler's.
export const NAME = "tangle";
export const EMAIL = "tangle@tangle.invalid";
export const AUTHOR = `${NAME} <${EMAIL}>`;

export interface Signed {
  /** The book's folder in the repository. */
  readonly book: string;
  readonly part: number;
}

/** The last line of a part's commit message. */
export function signature({ book, part }: Signed): string {
  return `Tangled-Part: ${book} ${part}`;
}

export function readSignature(message: string): Signed | undefined {
  const [, book, part] = /\nTangled-Part: (.*) (\d+)\n*$/.exec(message) ?? [];
  return book === undefined ? undefined : { book, part: Number(part) };
}

/** Whether HEAD is a part tag, or work on top of one. */
export function isFromPartTag(cwd: string): boolean {
  const head = headCommit(cwd);
  if (!head) return false;
  // The chain of parts starts with no parent, so the root commit tells whose history this is.
  const root = git(cwd, ["rev-list", "--first-parent", "--max-parents=0", head]);
  return git(cwd, ["cat-file", "commit", root]).includes(`\ncommitter ${AUTHOR} `);
}
