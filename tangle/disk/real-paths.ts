import { lstatSync, readlinkSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { systemErrorCode } from "../base/fault.js";

/** Where a path leads, once symbolic links are followed. */
export interface Place {
  readonly target: string;
  /** Absent if nothing is there. */
  readonly stats?: Stats;
  /** What the path itself points to, if it is a link. */
  readonly link?: string;
}

interface Folder {
  readonly path: string;
  readonly exists: boolean;
}

/** Follows absolute paths, which need not exist yet. It looks at each folder only once. */
export class RealPaths {
  private readonly folders = new Map<string, Folder>();

  follow(path: string, hops = 0): Place {
    const named = dirname(path);
    const folder = this.folder(named);
    const target = folder.path === named ? path : join(folder.path, basename(path));
    const stats = folder.exists ? lstatSync(target, { throwIfNoEntry: false }) : undefined;
    if (!stats?.isSymbolicLink()) return { target, stats };
    // A link may dangle, so it is read by hand; realpath then reports a loop of links.
    if (hops > 40) return this.follow(realpathSync(target));
    const link = readlinkSync(target);
    return { ...this.follow(resolve(folder.path, link), hops + 1), link };
  }

  folder(named: string): Folder {
    let real = this.folders.get(named);
    if (real) return real;
    try {
      const path = realpathSync(named);
      real = { path, exists: !isFile(path) };
    } catch (error) {
      if (!isAbsence(error)) throw error;
      real = { path: this.follow(named).target, exists: false };
    }
    this.folders.set(named, real);
    return real;
  }

  /** The file that stands where the target needs a folder, if one does. */
  blocker(target: string): string | undefined {
    const folder = dirname(target);
    if (this.folder(folder).exists) return undefined;
    return this.blocker(folder) ?? (isFile(folder) ? folder : undefined);
  }
}

export function isAbsence(error: unknown): boolean {
  return ["ENOENT", "ENOTDIR"].includes(systemErrorCode(error) ?? "");
}

function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;
}
