// Writes a whole chain of commits with one git process.
import { git, type TreeEntry } from "./git.js";

export type Stored = TreeEntry | { readonly mode: string; readonly bytes: Buffer };

/** The files that a commit sets, by their path from the top. Without one, the path is removed. */
export type Edits = Map<string, Stored | undefined>;

export interface NewCommit {
  readonly message: string;
  readonly edits: Edits;
}

const BRANCH = "refs/tangle/parts";

/** The first commit has no parent, and edits the tree `start`. Returns the ids, and moves no ref. */
export function importChain(
  top: string,
  start: string,
  person: string,
  commits: readonly NewCommit[],
): string[] {
  const stream = commits.flatMap(({ message, edits }, index) => [
    `commit ${BRANCH}\nmark :${index + 1}\nauthor ${person}\ncommitter ${person}\n`,
    ...data(Buffer.from(message)),
    index === 0 ? `M 040000 ${start} ""\n` : "",
    // Removals go first, since a file may give way to a folder of its name.
    ...[...edits].flatMap(([path, stored]) => (stored ? [] : `D ${quote(path)}\n`)),
    ...[...edits].flatMap(([path, stored]) => (stored ? modify(path, stored) : [])),
    `\nget-mark :${index + 1}\n`,
  ]);
  // A branch that is reset to nothing is never written.
  stream.push(`reset ${BRANCH}\n\ndone\n`);
  const input = Buffer.concat(stream.map((piece) => Buffer.from(piece)));
  const args = ["fast-import", "--quiet", "--done", "--date-format=raw-permissive"];
  return git(top, args, { input, config: ["core.ignoreCase=false"] }).split("\n");
}

function modify(path: string, stored: Stored): (string | Buffer)[] {
  if ("id" in stored) return [`M ${stored.mode} ${stored.id} ${quote(path)}\n`];
  return [`M ${stored.mode} inline ${quote(path)}\n`, ...data(stored.bytes)];
}

function data(bytes: Buffer): (string | Buffer)[] {
  return [`data ${bytes.length}\n`, bytes, "\n"];
}

function quote(path: string): string {
  return `"${path.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
}
