// Finds a book's chapters in a commit, as read/find-chapters.ts finds them on disk.
import { posix } from "node:path";
import { compareNaturally } from "../base/natural-order.js";
import { type Found, isChapterPath, isOptionalPath, isPassedOver } from "../read/find-chapters.js";
import { fromTop, type Repository } from "./repository.js";
import type { Tree } from "./tree.js";

export interface FoundInCommit extends Found {
  /** Submodules, and links to what the commit does not hold. Chapters may lie behind them. */
  readonly outOfReach: readonly string[];
}

export function findCommittedChapters(
  repository: Repository,
  tree: Tree,
  named: readonly string[],
): FoundInCommit {
  const [chapters, others, visited] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const [folders, outOfReach]: [string[], string[]] = [[], []];
  const realPath = (path: string) => tree.follow(fromTop(repository, path)).real;

  const search = (folder: string, real: string): void => {
    if (visited.has(real)) return;
    visited.add(real);
    for (const name of tree.namesIn(real).filter((name) => !isPassedOver(name))) {
      const path = posix.join(folder, name);
      const target = realPath(path);
      if (target && tree.isFolder(target)) search(path, target);
      else if (!tree.isFile(target)) outOfReach.push(path);
      else if (isChapterPath(name)) chapters.add(path);
      else if (isOptionalPath(name)) others.add(path);
    }
  };

  for (const path of named) {
    const real = realPath(path);
    if (real && tree.isFolder(real)) {
      folders.push(path);
      search(path, real);
    } else if (tree.isFile(real)) chapters.add(path);
    else outOfReach.push(path);
  }
  const optional = new Set([...others].filter((path) => !chapters.has(path)));
  const all = [...chapters, ...optional].sort(compareNaturally);
  return { chapters: all, optional, folders, outOfReach };
}
