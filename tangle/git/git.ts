import { spawnSync } from "node:child_process";
import { fail } from "../base/fault.js";
import { environmentFor } from "./environment.js";

export interface GitOptions {
  readonly input?: string | Buffer;
  readonly env?: NodeJS.ProcessEnv;
  /** Settings for this call alone, each as `name=value`. */
  readonly config?: readonly string[];
}

export interface TreeEntry {
  readonly mode: string;
  readonly id: string;
}

export function spawnGit(cwd: string, args: readonly string[], options: GitOptions = {}) {
  const { input, config = [] } = options;
  const env = { ...environmentFor(cwd), ...options.env };
  const settings = config.flatMap((setting) => ["-c", setting]);
  return spawnSync("git", [...settings, ...args], { cwd, input, env, maxBuffer: Infinity });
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

/** For a question to which git says no by failing. */
export function askGit(cwd: string, args: readonly string[]): string | undefined {
  const { status, stdout } = spawnGit(cwd, args);
  return status === 0 ? stdout.toString().trim() : undefined;
}

/** HEAD's commit id; nothing if there is no git, no repository or no commit. */
export function headCommit(cwd: string): string | undefined {
  return askGit(cwd, ["rev-parse", "--verify", "-q", "HEAD^{commit}"]);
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
  return readObjects(cwd, tree, present);
}

/** What git holds for each of these paths: a file's contents, or a link's target. */
export function readObjects(
  cwd: string,
  tree: ReadonlyMap<string, TreeEntry>,
  paths: readonly string[],
): Map<string, Buffer> {
  const blobs = new Map<string, Buffer>();
  if (paths.length === 0) return blobs;
  const input = paths.map((path) => `${tree.get(path)?.id}\n`).join("");
  const batch = gitBytes(cwd, ["cat-file", "--batch"], { input });
  let offset = 0;
  for (const path of paths) {
    const start = batch.indexOf("\n", offset) + 1;
    const size = Number(batch.toString("latin1", offset, start).split(" ")[2]);
    blobs.set(path, batch.subarray(start, start + size));
    offset = start + size + 1;
  }
  return blobs;
}
