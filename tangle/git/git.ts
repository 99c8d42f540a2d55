import { spawnSync } from "node:child_process";
import { fail } from "../base/fault.js";

export interface GitOptions {
  readonly input?: string | Buffer;
  readonly env?: NodeJS.ProcessEnv;
}

export interface TreeEntry {
  readonly mode: string;
  readonly id: string;
}

function spawnGit(cwd: string, args: readonly string[], { input, env }: GitOptions) {
  const environment = { ...process.env, ...env };
  return spawnSync("git", args, { cwd, input, env: environment, maxBuffer: Infinity });
}

export function gitBytes(cwd: string, args: readonly string[], options: GitOptions = {}): Buffer {
  const { error, status, stdout, stderr } = spawnGit(cwd, args, options);
  if (status === 0) return stdout;
  if (error && !stderr?.length) fail(`cannot run git: ${error.message}`);
  return fail(`git ${args[0]} failed: ${stderr.toString().trim()}`);
}

export function git(cwd: string, args: readonly string[], options?: GitOptions): string {
  return gitBytes(cwd, args, options).toString().replace(/\n$/, "");
}

/** HEAD's commit id; nothing if there is no git, no repository or no commit. */
export function headCommit(cwd: string): string | undefined {
  const { status, stdout } = spawnGit(cwd, ["rev-parse", "--verify", "-q", "HEAD^{commit}"], {});
  return status === 0 ? stdout.toString().trim() : undefined;
}

/** The files of a commit that lie under `cwd`, by their path from there. */
export function listTree(cwd: string, commit: string): Map<string, TreeEntry> {
  const rows = git(cwd, ["ls-tree", "-r", "-z", commit]).split("\0").filter(Boolean);
  return new Map(
    rows.map((row) => {
      const tab = row.indexOf("\t");
      const [mode = "", , id = ""] = row.slice(0, tab).split(" ");
      return [row.slice(tab + 1), { mode, id }];
    }),
  );
}

/** The contents of those paths that are regular files in the tree. */
export function readBlobs(
  cwd: string,
  tree: ReadonlyMap<string, TreeEntry>,
  paths: readonly string[],
): Map<string, Buffer> {
  const present = paths.filter((path) => tree.get(path)?.mode.startsWith("100"));
  const input = present.map((path) => `${tree.get(path)?.id}\n`).join("");
  const batch = gitBytes(cwd, ["cat-file", "--batch"], { input });
  const blobs = new Map<string, Buffer>();
  let offset = 0;
  for (const path of present) {
    const start = batch.indexOf("\n", offset) + 1;
    const size = Number(batch.toString("latin1", offset, start).split(" ")[2]);
    blobs.set(path, batch.subarray(start, start + size));
    offset = start + size + 1;
  }
  return blobs;
}
