import { existsSync, readFileSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { failOnFile } from "../base/fault.js";
import { whyBadPath } from "../expand/paths.js";
import { SETTINGS_FILE } from "../parse/settings.js";
import { isChapterPath, relativePath } from "../read/find-chapters.js";
import type { Project } from "../read/load.js";
import { type Place, RealPaths } from "./real-paths.js";

/** What stands at an output's path now. */
export type Occupant =
  | { readonly kind: "file"; readonly bytes: Buffer; readonly mode: number }
  | { readonly kind: "nothing" | "folder" | "special file" };

export type Existing = Extract<Occupant, { kind: "file" }>;

/** Where a write to an output's path would really land. */
export interface Destination extends Place {
  readonly path: string;
  /** Why the book may not write there, if it may not. */
  readonly forbidden: string | undefined;
}

const NOTHING: Occupant = { kind: "nothing" };

/** A read-only view of the folder that a book is tangled into. */
export class OutputFolder {
  readonly root: string;
  readonly real = new RealPaths();
  private readonly pathsToChapters = new Map<string, string>();
  private readonly chapters: ReadonlySet<string>;
  private readonly chapterFolders: readonly string[];

  constructor(
    private readonly project: Project,
    private readonly given = ".",
  ) {
    const { cwd, book, folders } = project;
    this.root = this.real.folder(resolve(cwd, given)).path;
    this.chapters = new Set(
      book.chapters.map((chapter) => this.real.follow(resolve(cwd, chapter.path)).target),
    );
    this.chapterFolders = folders.map((folder) => this.real.folder(resolve(cwd, folder)).path);
  }

  /** The path as the user would type it. */
  shown(path: string): string {
    return this.given === "." ? path : join(this.given, path);
  }

  locate(path: string): Destination {
    try {
      const direct = join(this.root, path);
      const { target, stats } = this.real.follow(direct);
      return { path, target, stats, forbidden: this.whyForbidden(direct, target) };
    } catch (error) {
      return failOnFile(error, "read", this.shown(path));
    }
  }

  inspect({ path, target, stats }: Destination): Occupant {
    if (!stats) return NOTHING;
    if (!stats.isFile()) return { kind: stats.isDirectory() ? "folder" : "special file" };
    try {
      return { kind: "file", bytes: readFileSync(target), mode: stats.mode & 0o777 };
    } catch (error) {
      return failOnFile(error, "read", this.shown(path));
    }
  }

  /** The file at a destination, if there is one that the book may touch. */
  fileAt(destination: Destination): Existing | undefined {
    const occupant = destination.forbidden ? undefined : this.inspect(destination);
    return occupant?.kind === "file" ? occupant : undefined;
  }

  read(path: string): Buffer | undefined {
    return this.fileAt(this.locate(path))?.bytes;
  }

  /** A chapter's path from here, which stays true if the whole project moves. */
  pathToChapter(chapter: string): string {
    const { cwd } = this.project;
    const path =
      this.pathsToChapters.get(chapter) ??
      relativePath(resolve(cwd, this.given), resolve(cwd, chapter));
    this.pathsToChapters.set(chapter, path);
    return path;
  }

  /** A cheap test, which spares most runs the cost of starting git. */
  isInRepository(folder = this.root): boolean {
    if (existsSync(join(folder, ".git"))) return true;
    return dirname(folder) !== folder && this.isInRepository(dirname(folder));
  }

  private whyForbidden(direct: string, target: string): string | undefined {
    if (target !== direct) {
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
}
