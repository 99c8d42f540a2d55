import { posix } from "node:path";
import { collect, fail } from "../base/fault.js";
import { compareNaturally } from "../base/natural-order.js";
import type { CopySource } from "../model/book.js";
import { SETTINGS_FILE } from "../parse/settings.js";
import { isChapterPath, isOptionalPath } from "../read/find-chapters.js";
import { type Project, readProject } from "../read/load.js";
import { headCommit, listTree, readBlobs, type TreeEntry } from "./git.js";

/** The book as a commit holds it: the chapters in `folders`, and those `named` besides. */
export function readCommittedProject(
  cwd: string,
  tree: ReadonlyMap<string, TreeEntry>,
  folders: readonly string[],
  named: readonly string[] = [],
): Promise<Project> {
  const isFound = (path: string, test: (inside: string) => boolean): boolean =>
    folders.some((folder) => test(posix.relative(`/${folder}`, `/${path}`)));
  const wanted = new Set(named);
  const optional = new Set([...tree.keys()].filter((path) => isFound(path, isOptionalPath)));
  const chapters = [...tree.keys()].filter(
    (path) => wanted.has(path) || optional.has(path) || isFound(path, isChapterPath),
  );
  const settingsPath = folders.map((f) => posix.join(f, SETTINGS_FILE)).find((p) => tree.has(p));
  const blobs = readBlobs(cwd, tree, settingsPath ? [...chapters, settingsPath] : chapters);
  const read = (file: string): Buffer =>
    blobs.get(file) ?? fail("git holds a link here, not the chapter's text", { file });
  return readProject({
    cwd,
    folders,
    chapters: chapters.sort(compareNaturally),
    optional,
    settingsPath,
    read,
    readSources: (paths) => {
      const sources = [...readBlobs(cwd, tree, paths)].map(([path, bytes]) => ({
        path,
        bytes,
        executable: tree.get(path)?.mode === "100755",
      }));
      const absent = "HEAD has no plain file there; commit it";
      return new Map<string, CopySource | string>([
        ...paths.map((path) => [path, absent] as const),
        ...sources.map((source) => [source.path, source] as const),
      ]);
    },
  });
}

/** The same book at HEAD, if there is one and it can be read. */
export async function projectAtHead({ cwd, folders, book }: Project): Promise<Project | undefined> {
  const head = headCommit(cwd);
  if (!head) return undefined;
  try {
    const named = book.chapters.map((chapter) => chapter.path);
    return await readCommittedProject(cwd, listTree(cwd, head), folders, named);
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
