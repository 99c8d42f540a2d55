import { readdirSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { CHAPTER_EXTENSION, OTHER_MARKDOWN_EXTENSION } from "../base/extensions.js";
import { fail, failOnFile, wrongCall } from "../base/fault.js";
import { compareNaturally } from "../base/natural-order.js";

export const DEFAULT_FOLDER = "docs";
export const STANDARD_INPUT = "-";

const NO_BOOK =
  "there is no docs folder here; name the chapters, or start a book with tangle init or tangle import";

/** Whether a search of a folder would take this path, given relative to that folder. */
export function isChapterPath(path: string): boolean {
  return CHAPTER_EXTENSION.test(path) && !path.split("/").some(isPassedOver);
}

/** Whether such a search would take this path only if the file holds a chunk. */
export function isOptionalPath(path: string): boolean {
  return OTHER_MARKDOWN_EXTENSION.test(path) && !path.split("/").some(isPassedOver);
}

export function noChaptersIn(folders: readonly string[]): string {
  return `no .md or .nw chapters in ${folders.join(", ") || "."}`;
}

export function isPassedOver(name: string): boolean {
  return name.startsWith(".") || name === "node_modules";
}

export function isNoweb(path: string): boolean {
  return /\.nw$/i.test(path);
}

export function relativePath(from: string, to: string): string {
  return relative(from, to).split(sep).join("/");
}

/** On Windows, the way to another drive has no `..` in it. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

export interface Found {
  /** Relative to the working directory, in reading order. */
  readonly chapters: string[];
  /** Those of `chapters` that count only if they hold a chunk. */
  readonly optional: ReadonlySet<string>;
  readonly folders: string[];
}

export function findChapters(cwd: string, named: readonly string[]): Found {
  const chapters = new Set<string>();
  const others = new Set<string>();
  const folders: string[] = [];
  const visited = new Set<string>();

  const search = (folder: string): void => {
    const real = realpathSync(resolve(cwd, folder));
    if (visited.has(real)) return;
    visited.add(real);
    for (const entry of readdirSync(real, { withFileTypes: true })) {
      if (isPassedOver(entry.name)) continue;
      const path = folder === "" ? entry.name : `${folder}/${entry.name}`;
      const link = entry.isSymbolicLink();
      const kind = link ? statSync(join(real, entry.name), { throwIfNoEntry: false }) : entry;
      if (kind?.isDirectory()) search(path);
      else if (isChapterPath(entry.name)) chapters.add(path);
      // A broken link is kept, so that reading it gives a warning.
      else if ((!kind || kind.isFile()) && isOptionalPath(entry.name)) others.add(path);
    }
  };

  for (const name of named.length > 0 ? named : [DEFAULT_FOLDER]) {
    if (name === STANDARD_INPUT) {
      chapters.add(name);
      continue;
    }
    const path = relativePath(cwd, resolve(cwd, name));
    try {
      const stats = statSync(resolve(cwd, name), { throwIfNoEntry: false });
      if (!stats && named.length > 0) wrongCall(`no such file or folder: ${name}`);
      if (!stats) fail(NO_BOOK);
      if (stats.isDirectory()) {
        folders.push(path);
        search(path);
      } else {
        chapters.add(path);
      }
    } catch (error) {
      failOnFile(error, "read", name);
    }
  }
  const optional = new Set([...others].filter((path) => !chapters.has(path)));
  const all = [...chapters, ...optional];
  if (all.length === 0) fail(noChaptersIn(folders));

  // notangle reads its files in the order given, and so must we.
  const asGiven = folders.length === 0 && named.every((n) => isNoweb(n) || n === STANDARD_INPUT);
  return { chapters: asGiven ? all : all.sort(compareNaturally), optional, folders };
}
