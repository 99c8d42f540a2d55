import { posix } from "node:path";
import { type Fault, formatPosition, type Position } from "../base/fault.js";
import { foldersAbove } from "../base/folders.js";

export const STATE_FOLDER = ".tangle";

// `normalize` is slow enough to show in a book of many files, and few names need it.
const MAY_NOT_BE_NORMAL = /^$|\/\/|(^|\/)\./;

export function outputPath(name: string): string {
  return MAY_NOT_BE_NORMAL.test(name) ? posix.normalize(name) : name;
}

/** Why a name cannot be the path of a file in the output folder. */
export function whyBadPath(name: string): string | undefined {
  const steps = name.split("/");
  if (/^(\/|~\/|[a-z]:)/i.test(name)) return "it is absolute";
  if (name.includes("\\")) return "it has a backslash; separate folders with /";
  if (/\p{Cc}/u.test(name)) return "it has a control character";
  if (steps.includes("..")) return "it has .., which could leave the output folder";
  if (["", "."].includes(steps.at(-1) ?? "")) return "it names a folder, not a file";
  // Windows ignores trailing dots, and knows .git by its short name too.
  if (steps.some((step) => /^(\.git\.*|git~1)$/i.test(step))) return "it enters .git";
  if (steps.some((step) => step.toLowerCase() === STATE_FOLDER)) return "it enters .tangle";
  return undefined;
}

/** A file's name, how a message shows it, and where the book gives it. */
export interface Named {
  readonly name: string;
  readonly label: string;
  readonly at: Position;
}

/** Faults in the paths of one part's files, alone and against each other. */
export function checkPaths(files: readonly Named[], faults: Fault[]): void {
  const report = (file: Named, why: string, other?: Named): void => {
    const where = other ? ` ${other.label} (${formatPosition(other.at)})` : "";
    faults.push({ at: file.at, message: `bad path ${file.label}: ${why}${where}` });
  };
  // Keyed without case, since a book must also tangle on macOS and Windows.
  const taken = new Map<string, Named>();
  for (const file of files) {
    const why = whyBadPath(file.name);
    const path = outputPath(file.name);
    const twin = taken.get(path.toLowerCase());
    if (why) report(file, why);
    else if (!twin) taken.set(path.toLowerCase(), file);
    else if (outputPath(twin.name) === path) report(file, "it is the same file as", twin);
    else report(file, "it differs only in letter case from", twin);
  }
  for (const [path, file] of taken) {
    for (const name of foldersAbove(path)) {
      const folder = taken.get(name);
      if (folder) report(file, "its folder is also the file", folder);
    }
  }
}
