import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { collect, type Fault, throwIfAny } from "../base/fault.js";
import type { Existing, Occupant, OutputFolder } from "../disk/output-folder.js";
import { fingerprint, type State } from "../disk/state.js";
import type { OutputFile } from "../expand/part.js";
import { positionIn } from "../model/book.js";
import { relativePath } from "../read/find-chapters.js";
import type { Project } from "../read/load.js";
import { findLeftOvers } from "./left-overs.js";

/** A path where the book and the disk disagree. */
export interface Difference {
  readonly kind: "missing" | "stale" | "not executable" | "left over";
  readonly path: string;
  readonly target: string;
  readonly wanted?: OutputFile;
  readonly existing?: Existing;
}

/** Compares one part's files with the disk, and fails if any of them has nowhere to go. */
export async function survey(
  project: Project,
  files: readonly OutputFile[],
  out: OutputFolder,
  state: State | undefined,
): Promise<Difference[]> {
  const differences = await findLeftOvers(project, files, out, state);
  const leaving = new Set(differences.map((difference) => difference.target));
  const leavingInAnyCase = new Set([...leaving].map((target) => target.toLowerCase()));
  const claimed = new Map<string, string>();
  const faults: Fault[] = [];

  for (const wanted of files) {
    const { path, definition } = wanted;
    try {
      const destination = out.locate(path);
      const { target } = destination;
      const twin = claimed.get(target);
      claimed.set(target, path);
      const forbidden = twin
        ? `a symbolic link makes it the same file as ${twin}`
        : destination.forbidden;
      const occupant = forbidden ? undefined : out.inspect(destination);
      const why = forbidden ?? whyBlocked(occupant, target, out, leaving);
      if (why) {
        faults.push({
          at: positionIn(definition),
          message: `bad path <<${definition.name}>>: ${why}`,
        });
      } else if (occupant?.kind !== "file") {
        differences.push({ kind: "missing", path, target, wanted });
      } else {
        // Where case does not count, removing Old.txt would take old.txt with it.
        const kind = leavingInAnyCase.has(target.toLowerCase())
          ? "stale"
          : compare(wanted, occupant);
        if (kind) differences.push({ kind, path, target, wanted, existing: occupant });
      }
    } catch (error) {
      collect(error, faults);
    }
  }
  throwIfAny(faults);
  return differences;
}

function compare(wanted: OutputFile, { bytes, mode }: Existing): Difference["kind"] | undefined {
  // A file that git checked out with CRLF is up to date, but a batch file needs its CRLF.
  const same =
    bytes.equals(Buffer.from(wanted.text)) ||
    (!wanted.text.includes("\r") && fingerprint(bytes) === fingerprint(wanted.text));
  if (!same) return "stale";
  const lacksMode = wanted.executable && process.platform !== "win32" && (mode & 0o100) === 0;
  return lacksMode ? "not executable" : undefined;
}

function whyBlocked(
  occupant: Occupant | undefined,
  target: string,
  out: OutputFolder,
  leaving: ReadonlySet<string>,
): string | undefined {
  if (occupant?.kind === "file") return undefined;
  if (occupant?.kind === "folder" && isEmptied(target, leaving)) return undefined;
  if (occupant?.kind !== "nothing") return `a ${occupant?.kind} stands there`;
  const blocker = out.real.blocker(target);
  if (!blocker || leaving.has(blocker)) return undefined;
  return `${out.shown(relativePath(out.root, blocker))} is a file, not a folder`;
}

/** Whether removing the left-over files takes this whole folder away. */
function isEmptied(folder: string, leaving: ReadonlySet<string>): boolean {
  const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  const leaves = (name: string, isFolder: boolean): boolean =>
    isFolder ? isEmptied(join(folder, name), leaving) : leaving.has(join(folder, name));
  return entries.length > 0 && entries.every((entry) => leaves(entry.name, entry.isDirectory()));
}
