// Merges a commit into HEAD, the index and the work tree, each on its own. So what was committed,
// staged, unstaged or untracked stays so, and all conflicts are known before anything is written.
import { copyFileSync, existsSync, lstatSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { fail, throwIfAny } from "../base/fault.js";
import { foldersAbove } from "../base/folders.js";
import { AS_TANGLER, asReader, commitTree } from "./commit-tree.js";
import { askGit, type GitOptions, git, spawnGit } from "./git.js";
import { fromProject, type Repository } from "./repository.js";
import { inScratchFolder } from "./scratch.js";

export interface Incoming {
  readonly commit: string;
  readonly message: string;
  /** Where HEAD goes if it has no commits of its own. */
  readonly inPlaceOfMerge?: string;
}

/** Paths from the top. If any are in conflict, nothing was written. */
export interface Outcome {
  readonly changed: readonly string[];
  readonly conflicts: readonly string[];
}

export function bringIn(repository: Repository, incoming: Incoming): Promise<Outcome> {
  const { top, head } = repository;
  const added = changedPaths(top, ["--diff-filter=A", head, incoming.commit]);
  refuseToClear(repository, added);
  return inScratchFolder((scratch) => {
    const ownIndex = { env: { GIT_INDEX_FILE: join(scratch, "index") } };
    const staged = git(top, ["write-tree"]);
    const onDisk = recordWorkTree(repository, added, ownIndex);
    const conflicts = new Set<string>();
    const merge = (tree: string) => {
      const ours = commitTree(top, tree, [head], "Work in progress", AS_TANGLER);
      return mergeTrees(top, ours, incoming.commit, conflicts);
    };
    const merged = { head: merge(`${head}^{tree}`), staged: merge(staged), onDisk: merge(onDisk) };
    if (conflicts.size > 0) return { changed: [], conflicts: [...conflicts] };

    const { commit, message, inPlaceOfMerge } = incoming;
    const next =
      inPlaceOfMerge ?? commitTree(top, merged.head, [head, commit], message, asReader(top));
    // Git refuses this step as a whole if a file was saved meanwhile, or stands in the way.
    git(top, ["read-tree", "-m", "-u", onDisk, merged.onDisk], ownIndex);
    git(top, ["read-tree", "-m", "-i", staged, merged.staged]);
    git(top, ["update-ref", "-m", "tangle update", "HEAD", next, head]);
    askGit(top, ["update-index", "-q", "--refresh"]);
    return { changed: changedPaths(top, [head, next]), conflicts: [] };
  });
}

/** A tree of the tracked files as they are on disk, and of any other that the commit would add. */
function recordWorkTree(
  { top, gitFolder }: Repository,
  added: readonly string[],
  ownIndex: GitOptions & { env: { GIT_INDEX_FILE: string } },
): string {
  const index = join(gitFolder, "index");
  if (existsSync(index)) {
    // Git compares a file's time with the index's own, to know when it has to look inside.
    const { atime, mtime } = statSync(index);
    copyFileSync(index, ownIndex.env.GIT_INDEX_FILE);
    utimesSync(ownIndex.env.GIT_INDEX_FILE, atime, mtime);
  }
  const options = { ...ownIndex, config: ["core.safecrlf=false"] };
  git(top, ["add", "--update"], options);
  const inTheWay = added.filter((path) => kindAt(join(top, path)) === "file");
  const input = inTheWay.map((path) => `${path}\0`).join("");
  git(top, ["update-index", "--add", "--replace", "-z", "--stdin"], { ...options, input });
  return git(top, ["write-tree"], ownIndex);
}

/** Git would remove an ignored file to make a folder in its place, or the other way round. */
function refuseToClear(repository: Repository, added: readonly string[]): void {
  const { top } = repository;
  const places = added.flatMap((path) => {
    if (kindAt(join(top, path)) === "folder") return path;
    return foldersAbove(path).find((folder) => kindAt(join(top, folder)) === "file") ?? [];
  });
  const isUntracked = (place: string): boolean =>
    git(top, ["--literal-pathspecs", "ls-files", "--others", "--", place]) !== "";
  const message =
    "the correction needs this place, and git does not have what is here; move it away, and update again";
  throwIfAny(
    [...new Set(places)]
      .filter(isUntracked)
      .map((place) => ({ at: { file: fromProject(repository, place) }, message })),
  );
}

/** A link counts as a file, wherever it leads. */
function kindAt(path: string): "file" | "folder" | undefined {
  try {
    return lstatSync(path).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}

function changedPaths(top: string, args: readonly string[]): string[] {
  return git(top, ["diff-tree", "-r", "-z", "--name-only", ...args])
    .split("\0")
    .filter(Boolean);
}

function mergeTrees(top: string, ours: string, theirs: string, conflicts: Set<string>): string {
  const args = ["merge-tree", "--write-tree", "-z", "--name-only", "--no-messages", ours, theirs];
  const config = ["merge.renormalize=true", "merge.directoryRenames=false"];
  const { status, stdout, stderr } = spawnGit(top, args, { config });
  const [tree, ...paths] = stdout.toString().split("\0").filter(Boolean);
  if (status === 129) fail("tangle update needs git 2.38 or later");
  if (!tree || (status !== 0 && paths.length === 0))
    fail(`git merge-tree failed: ${stderr.toString().trim()}`);
  for (const path of paths) conflicts.add(path);
  return tree;
}
