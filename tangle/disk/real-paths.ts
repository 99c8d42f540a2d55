import { lstatSync, opendirSync, readlinkSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { systemErrorCode } from "../base/fault.js";

/** Where a path leads, once symbolic links are followed. */
export interface Place {
  readonly target: string;
  /** Absent if nothing is there. */
  readonly stats?: Stats;
}

interface Folder {
  readonly path: string;
  readonly exists: boolean;
  /** If it has none, there is no need to ask the disk about each file. */
  readonly hasEntries: boolean;
}

/** Follows absolute paths, which need not exist yet. It looks at each folder only once. */
export class RealPaths {
  private readonly folders = new Map<string, Folder>();

  follow(path: string, hops = 0): Place {
    const named = dirname(path);
    const folder = this.folder(named);
    const target = folder.path === named ? path : join(folder.path, basename(path));
    const stats = folder.hasEntries ? lstatSync(target, { throwIfNoEntry: false }) : undefined;
    if (!stats?.isSymbolicLink()) return { target, stats };
    // A link may dangle, so it is read by hand; realpath then reports a loop of links.
    if (hops > 40) return this.follow(realpathSync(target));
    return this.follow(resolve(folder.path, readlinkSync(target)), hops + 1);
  }

  folder(named: string): Folder {
    let real = this.folders.get(named);
    if (real) return real;
    try {
      const path = realpathSync(named);
      const exists = !isFile(path);
      real = { path, exists, hasEntries: exists && !isKnownEmpty(path) };
    } catch (error) {
      if (!["ENOENT", "ENOTDIR"].includes(systemErrorCode(error) ?? "")) throw error;
      real = { path: this.follow(named).target, exists: false, hasEntries: false };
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

function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;
}

function isKnownEmpty(folder: string): boolean {
  try {
    const entries = opendirSync(folder, { bufferSize: 1 });
    const first = entries.readSync();
    entries.closeSync();
    return first === null;
  } catch {
    // A folder that may not be listed can still hold files.
    return false;
  }
}
