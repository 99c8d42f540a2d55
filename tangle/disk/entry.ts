import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { failOnFile } from "../base/fault.js";
import type { Entry } from "../plan/snapshot.js";
import { RealPaths } from "./real-paths.js";

/** Looks at an absolute path. A target that `forbid` gives a reason against is not read. */
export function readEntry(
  named: string,
  shown: string,
  real = new RealPaths(),
  forbid?: (target: string) => string | undefined,
): Entry {
  try {
    const { target, stats, link } = real.follow(named);
    const forbidden = forbid?.(target);
    if (!stats || forbidden) {
      const found = forbidden ? undefined : real.blocker(target);
      const blocker = found && { target: found, shown: beside(shown, named, found) };
      return {
        shown,
        named,
        target,
        link,
        forbidden,
        kind: "nothing",
        blocker: blocker || undefined,
      };
    }
    const place = { shown, named, target, link };
    if (stats.isDirectory()) return { ...place, kind: "folder", inside: leavesOf(target) };
    if (!stats.isFile()) return { ...place, kind: "special file" };
    const { mode, mtimeMs: modified, ino: inode } = stats;
    const file = { bytes: readFileSync(target), mode: mode & 0o777, modified, inode };
    return { ...place, kind: "file", file };
  } catch (error) {
    return failOnFile(error, "read", shown);
  }
}

/** Shows another path in the way that `named` is shown. */
function beside(shown: string, named: string, other: string): string {
  return join(dirname(shown), relative(dirname(named), other));
}

function leavesOf(folder: string): string[] {
  const leaves = readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? leavesOf(join(folder, entry.name)) : [join(folder, entry.name)],
  );
  return leaves.length > 0 ? leaves : [folder];
}
