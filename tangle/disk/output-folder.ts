import { existsSync, lstatSync, readFileSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { whyBadPath } from "../expand/paths.js";
import { failOnFile, systemErrorCode } from "../fault.js";
import { SETTINGS_FILE } from "../parse/settings.js";
import { isChapterPath, relativePath } from "../read/find-chapters.js";
import type { Project } from "../read/load.js";

/** What stands at an output's path now. */
export type Occupant =
  | { readonly kind: "file"; readonly bytes: Buffer; readonly mode: number }
  | { readonly kind: "nothing" | "folder" | "special file" };

const NOTHING: Occupant = { kind: "nothing" };

/** A read-only view of the folder that a book is tangled into. */
export class OutputFolder {
  readonly root: string;
  private readonly realFolders = new Map<string, { path: string; exists: boolean }>();
  private readonly chapters: ReadonlySet<string>;
  private readonly chapterFolders: readonly string[];

  constructor(
    private readonly project: Project,
    private readonly given = ".",
  ) {
    const { cwd, book, folders } = project;
    this.root = this.realFolder(resolve(cwd, given)).path;
    this.chapters = new Set(
      book.chapters.map((chapter) => this.follow(resolve(cwd, chapter.path))),
    );
    this.chapterFolders = folders.map((folder) => this.realFolder(resolve(cwd, folder)).path);
  }

  /** The path as the user would type it. */
  shown(path: string): string {
    return this.given === "." ? path : join(this.given, path);
  }

  /** Where a write to this path would really land, once symbolic links are followed. */
  target(path: string): string {
    try {
      return this.follow(join(this.root, path));
    } catch (error) {
      return failOnFile(error, "read", this.shown(path));
    }
  }

  whyForbidden(path: string, target: string): string | undefined {
    if (target !== join(this.root, path)) {
      const real = relativePath(this.root, target);
      if (real.split("/")[0] === ".." || isAbsolute(real)) {
        return "a symbolic link takes it out of the output folder";
      }
      const why = whyBadPath(real);
      if (why) return `through a symbolic link ${why}`;
    }
    if (this.chapters.has(target)) return "it is a chapter";
    for (const folder of this.chapterFolders) {
      if (!target.startsWith(folder)) continue;
      const inside = relativePath(folder, target);
      if (inside === SETTINGS_FILE) return "it is the book's settings";
      if (isChapterPath(inside)) return "it would be read as a chapter";
    }
    return undefined;
  }

  inspect(path: string, target: string): Occupant {
    if (!this.realFolder(dirname(target)).exists) return NOTHING;
    try {
      const stats = statSync(target, { throwIfNoEntry: false });
      if (!stats) return NOTHING;
      if (!stats.isFile()) return { kind: stats.isDirectory() ? "folder" : "special file" };
      return { kind: "file", bytes: readFileSync(target), mode: stats.mode & 0o777 };
    } catch (error) {
      return failOnFile(error, "read", this.shown(path));
    }
  }

  /** The bytes of the file at an output's path, if there is one that the book may touch. */
  read(path: string): Buffer | undefined {
    const target = this.target(path);
    const occupant = this.whyForbidden(path, target) ? undefined : this.inspect(path, target);
    return occupant?.kind === "file" ? occupant.bytes : undefined;
  }

  /** The file that stands where the target needs a folder, if one does. */
  blocker(target: string): string | undefined {
    const folder = dirname(target);
    if (this.realFolder(folder).exists) return undefined;
    return this.blocker(folder) ?? (this.isFile(folder) ? folder : undefined);
  }

  /** A chapter's path from here, which stays true if the whole project moves. */
  pathToChapter(chapter: string): string {
    return relativePath(resolve(this.project.cwd, this.given), resolve(this.project.cwd, chapter));
  }

  /** A cheap test, which spares most runs the cost of starting git. */
  isInRepository(folder = this.root): boolean {
    if (existsSync(join(folder, ".git"))) return true;
    return dirname(folder) !== folder && this.isInRepository(dirname(folder));
  }

  private isFile(path: string): boolean {
    return statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;
  }

  private follow(path: string, hops = 0): string {
    const folder = this.realFolder(dirname(path));
    const direct = join(folder.path, basename(path));
    if (!folder.exists || !lstatSync(direct, { throwIfNoEntry: false })?.isSymbolicLink()) {
      return direct;
    }
    // A link may dangle, so it is read by hand; realpath then reports a loop of links.
    if (hops > 40) return realpathSync(direct);
    return this.follow(resolve(folder.path, readlinkSync(direct)), hops + 1);
  }

  private realFolder(folder: string): { path: string; exists: boolean } {
    let real = this.realFolders.get(folder);
    if (real) return real;
    try {
      const path = realpathSync(folder);
      real = { path, exists: !this.isFile(path) };
    } catch (error) {
      if (!["ENOENT", "ENOTDIR"].includes(systemErrorCode(error) ?? "")) throw error;
      real = { path: this.follow(folder), exists: false };
    }
    this.realFolders.set(folder, real);
    return real;
  }
}
