import { existsSync, lstatSync, readdirSync, realpathSync, statSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { fail } from "../base/fault.js";
import { foldersAbove } from "../base/folders.js";
import { pathsOf } from "../expand/outputs.js";
import { STATE_FOLDER } from "../expand/paths.js";
import { listWorkTree } from "../git/work-tree.js";
import { SETTINGS_FILE } from "../parse/settings.js";
import { excluder } from "../read/exclude.js";
import type { Project } from "../read/load.js";

const NOT_COPIED = [".git", "node_modules", STATE_FOLDER, ".."];

export function settingsPathsOf({ folders }: Project): string[] {
  return folders.map((name) => posix.join(name, SETTINGS_FILE));
}

/** The files and links that a reader has besides the book's outputs, submodules' included. */
export function listProjectFiles(project: Project): string[] {
  const { cwd, book, settings } = project;
  const own = [...book.chapters.map(({ path }) => path), ...settingsPathsOf(project)];
  const outputs = new Set(pathsOf(book));
  const isExcluded = excluder(settings.exclude);
  const isCopied = (path: string) => !path.split("/").some((name) => NOT_COPIED.includes(name));
  // A linked folder that the book has a file in becomes a real one, so that nothing writes through.
  const holders = new Set([...own, ...outputs].filter(isCopied).flatMap(foldersAbove));
  const opened = new Set<string>();

  const open = (folder: string): string[] => {
    opened.add(folder);
    const root = join(cwd, folder);
    const names = listWorkTree(root, { isNested: folder !== "" }) ?? walk(root, "");
    return names.flatMap((name) => expand(posix.join(folder, name)));
  };
  const expand = (path: string): string[] => {
    if (!isCopied(path) || (isExcluded(path) && !holders.has(path))) return [];
    const stats = lstatSync(join(cwd, path), { throwIfNoEntry: false });
    if (!stats?.isDirectory()) return stats && !holders.has(path) ? [path] : [];
    if (readdirSync(join(cwd, path)).length > 0) return open(path);
    const remedy = "run git submodule update --init --recursive, or name it in exclude";
    return fail(`this submodule is not checked out; ${remedy}`, { file: path });
  };
  const listed = open("");
  const linked = [...holders].filter((path) => !opened.has(path) && isLinkedFolder(cwd, path));
  const all = new Set([...own.filter(isCopied), ...listed, ...linked.flatMap(open)]);
  return [...all].filter((path) => !outputs.has(path));
}

/** A link to a folder around the project would bring the whole project a second time. */
function isLinkedFolder(cwd: string, path: string): boolean {
  const link = join(cwd, path);
  if (!existsSync(link) || !lstatSync(link).isSymbolicLink()) return false;
  const isAround = (realpathSync(cwd) + sep).startsWith(join(realpathSync(link), sep));
  return statSync(link).isDirectory() && !isAround;
}

function walk(root: string, folder: string): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = posix.join(folder, entry.name);
    return NOT_COPIED.includes(entry.name) ? [] : entry.isDirectory() ? walk(root, path) : [path];
  });
}
