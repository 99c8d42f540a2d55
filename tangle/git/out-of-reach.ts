// Says why a book cannot be tagged when some of it may lie outside the commit.
import { statSync } from "node:fs";
import { extname, join, resolve } from "node:path";
import type { Fault } from "../base/fault.js";
import { isChapterPath, isOptionalPath } from "../read/find-chapters.js";
import { spawnGit } from "./git.js";
import { fromProject, fromTop, type Repository } from "./repository.js";
import type { Tree } from "./tree.js";

const SIGN_OF_A_CHAPTER = "<<.*>>[:+~]?=|^(part|copy):";

/** Why the commit has nothing to read at a path, if a submodule or a link is the cause. */
export function whyOutOfReach(repository: Repository, tree: Tree, path: string) {
  const { real, links, submodule } = tree.follow(fromTop(repository, path));
  if (submodule) {
    const name = fromProject(repository, submodule);
    return `a tag cannot hold the files of the submodule ${name}; commit them in this repository, as git subtree does`;
  }
  if (links.length === 0) return undefined;
  return real === undefined
    ? "the link is absolute or leads out of the repository, so a reader would not have it; commit the files themselves"
    : `the link leads to ${fromProject(repository, real) || "."}, which is not committed; commit it`;
}

/** Faults for the paths that were `named`, and for any other that may hide a chapter. */
export function faultsOfReach(
  repository: Repository,
  tree: Tree,
  outOfReach: readonly string[],
  named: readonly string[],
): Fault[] {
  return outOfReach
    .filter((path) => named.includes(path) || mayHideChapters(repository, tree, path))
    .map((file) => {
      const message = whyOutOfReach(repository, tree, file);
      return message ? { at: { file }, message } : { message: noChapters(repository, tree, file) };
    });
}

/** Only `update` reads a commit other than HEAD. */
export function noChapters({ head }: Repository, { commit }: Tree, where: string): string {
  return commit === head
    ? `HEAD has no chapters in ${where}; tags are made from what is committed`
    : `the corrected book has no chapters in ${where}; if it has moved, go on in a new clone, with your files`;
}

function mayHideChapters(repository: Repository, tree: Tree, path: string): boolean {
  const name = path.slice(path.lastIndexOf("/") + 1);
  if (isChapterPath(name) || isOptionalPath(name)) return true;
  const { submodule } = tree.follow(fromTop(repository, path));
  if (submodule) return !isFreeOfChapters(repository, tree, submodule);
  const stats = statSync(resolve(repository.cwd, path), { throwIfNoEntry: false });
  return stats ? stats.isDirectory() : extname(path) === "";
}

/** A site's theme, say. One that is not checked out cannot be searched, so it does not count. */
function isFreeOfChapters({ top }: Repository, tree: Tree, submodule: string): boolean {
  const commit = tree.entries.get(submodule)?.id ?? "";
  const args = ["grep", "-lzIE", SIGN_OF_A_CHAPTER, commit];
  const { status, stdout } = spawnGit(join(top, submodule), args);
  if (status !== 0) return status === 1;
  const rows = stdout.toString().split("\0");
  const paths = rows.map((row) => row.slice(`${commit}:`.length));
  return !paths.some((path) => isChapterPath(path) || isOptionalPath(path));
}
