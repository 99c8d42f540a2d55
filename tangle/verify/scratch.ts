import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, posix, resolve } from "node:path";
import { decode } from "../base/decode.js";
import { outputsOf, pathsOf } from "../expand/outputs.js";
import type { OutputFile } from "../expand/part.js";
import { STATE_FOLDER } from "../expand/paths.js";
import { listWorkTree } from "../git/git.js";
import { SETTINGS_FILE } from "../parse/settings.js";
import { withPart } from "../parse/with-part.js";
import { excluder } from "../read/exclude.js";
import { relativePath } from "../read/find-chapters.js";
import type { Project } from "../read/load.js";
import type { Ports } from "./ports.js";

const NOT_COPIED = [".git", "node_modules", STATE_FOLDER];

/** Fills a folder with what a reader would have at this part's tag, uncommitted edits included. */
export function fillScratch(
  folder: string,
  project: Project,
  part: number,
  files: readonly OutputFile[],
  ports: Ports,
): void {
  const { cwd, book, settings } = project;
  const put = (path: string, content: string | Buffer, mode: number): void => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    const bytes = Buffer.from(content);
    const swapped = bytes.includes(0)
      ? bytes
      : Buffer.from(ports.swap(bytes.toString("latin1")), "latin1");
    writeFileSync(join(folder, path), swapped, { mode });
  };
  for (const { path, content, executable } of outputsOf(book, part, files))
    put(path, content, executable ? 0o755 : 0o644);

  const tangled = new Set(pathsOf(book));
  const settingsPaths = project.folders.map((name) => posix.join(name, SETTINGS_FILE));
  const isExcluded = excluder(settings.exclude);
  const others = (listWorkTree(cwd) ?? walk(cwd, "")).filter((path) => !isExcluded(path));
  for (const path of new Set([
    ...book.chapters.map((chapter) => chapter.path),
    ...settingsPaths,
    ...others,
  ])) {
    const stats = lstatSync(join(cwd, path), { throwIfNoEntry: false });
    if (
      tangled.has(path) ||
      path.split("/").some((name) => name === ".." || NOT_COPIED.includes(name))
    )
      continue;
    if (stats?.isSymbolicLink()) copyLink(cwd, folder, path);
    if (!stats?.isFile()) continue;
    const bytes = readFileSync(join(cwd, path));
    put(
      path,
      settingsPaths.includes(path) ? withPart(decode(bytes, path), part) : bytes,
      stats.mode | 0o200,
    );
  }
  linkPackages(cwd, join(folder, "node_modules"));
}

function walk(root: string, folder: string): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = posix.join(folder, entry.name);
    return NOT_COPIED.includes(entry.name) ? [] : entry.isDirectory() ? walk(root, path) : [path];
  });
}

/** A link into the project must lead into the copy, or a command could write through it. */
function copyLink(cwd: string, folder: string, path: string): void {
  const target = resolve(cwd, dirname(path), readlinkSync(join(cwd, path)));
  const inside = relativePath(cwd, target);
  link(inside.split("/")[0] === ".." ? target : join(folder, inside), join(folder, path));
}

/** Links each package that Node would find from `cwd`. Tools' caches then land in the copy. */
function linkPackages(cwd: string, modules: string): void {
  const linkAll = (from: string, to: string): void => {
    for (const name of existsSync(from) ? readdirSync(from) : []) {
      if (name === ".bin" || name.startsWith("@")) linkAll(join(from, name), join(to, name));
      else if (!name.startsWith(".")) link(join(from, name), join(to, name));
    }
  };
  linkAll(join(cwd, "node_modules"), modules);
  if (dirname(cwd) !== cwd) linkPackages(dirname(cwd), modules);
}

function link(target: string, path: string): void {
  mkdirSync(dirname(path), { recursive: true });
  if (!lstatSync(path, { throwIfNoEntry: false })) symlinkSync(target, path);
}
