import { posix } from "node:path";
import { collect, fail } from "../base/fault.js";
import type { CopySource } from "../model/book.js";
import { SETTINGS_FILE } from "../parse/settings.js";
import type { Found } from "../read/find-chapters.js";
import { type Project, readProject } from "../read/load.js";
import { findCommittedChapters } from "./committed-chapters.js";
import { headCommit, listTree, readBlobs } from "./git.js";
import { whyOutOfReach } from "./out-of-reach.js";
import { fromTop, openRepository, type Repository } from "./repository.js";
import { MODE, Tree } from "./tree.js";

/** What a checkout makes of a stored file. Line ends matter only in the source of a copy. */
export type CheckOut = (path: string, stored: Buffer, withLineEnds: boolean) => Buffer;

/** The `book.yml` that a commit has for these folders, if only as a link. */
export function findSettings(repository: Repository, tree: Tree, folders: readonly string[]) {
  const isThere = (folder: string): boolean => {
    const { real = "" } = tree.follow(fromTop(repository, folder));
    return tree.entries.has(posix.join(real, SETTINGS_FILE));
  };
  const folder = folders.find(isThere);
  return folder === undefined ? undefined : posix.join(folder, SETTINGS_FILE);
}

/** The book as a commit holds it. */
export function readCommittedProject(
  repository: Repository,
  tree: Tree,
  { chapters, optional, folders }: Found,
  checkOut: CheckOut = (_, stored) => stored,
): Promise<Project> {
  const realPath = (path: string) => tree.follow(fromTop(repository, path)).real ?? "";
  const whyAbsent = (path: string): string =>
    whyOutOfReach(repository, tree, path) ?? "HEAD has no plain file there; commit it";
  const settingsPath = findSettings(repository, tree, folders);
  const texts = tree.read([...chapters, ...(settingsPath ? [settingsPath] : [])].map(realPath));
  const read = (file: string): Buffer => {
    const real = realPath(file);
    return checkOut(real, texts.get(real) ?? fail(whyAbsent(file), { file }), false);
  };
  const readSources = (paths: readonly string[]) => {
    const blobs = tree.read(paths.map(realPath));
    const homes = [...new Set([".", ...chapters.map(posix.dirname)])].map(realPath);
    const readSource = (path: string): CopySource | string => {
      const real = realPath(path);
      const stored = blobs.get(real);
      if (!stored) return whyAbsent(path);
      if (!homes.some((home) => home === "." || real.startsWith(`${home}/`)))
        return "it is outside the project";
      const executable = tree.entries.get(real)?.mode === MODE.program;
      return { path, bytes: checkOut(real, stored, true), executable };
    };
    return new Map(paths.map((path) => [path, readSource(path)]));
  };
  const { cwd } = repository;
  return readProject({ cwd, folders, chapters, optional, settingsPath, read, readSources });
}

/** The same book at HEAD, if there is one and it can be read. */
export async function projectAtHead({ cwd, folders, book }: Project): Promise<Project | undefined> {
  try {
    const repository = openRepository(cwd);
    const tree = new Tree(repository.top, repository.head);
    const named = [...folders, ...book.chapters.map((chapter) => chapter.path)];
    const found = findCommittedChapters(repository, tree, named);
    return await readCommittedProject(repository, tree, found);
  } catch (error) {
    collect(error, []);
    return undefined;
  }
}

/** What HEAD holds at these paths below a folder. */
export function filesAtHead(folder: string, paths: readonly string[]): Map<string, Buffer> {
  const head = headCommit(folder);
  return head ? readBlobs(folder, listTree(folder, head), paths) : new Map();
}
