import { type Fault, throwIfAny } from "../base/fault.js";
import type { Output } from "../expand/outputs.js";
import { findLeftOvers } from "./left-overs.js";
import type { WhoseText } from "./ownership.js";
import type { BookSnapshot, Contents, Entry, Wanted } from "./snapshot.js";
import { fingerprint } from "./state.js";

/** A path where the book and the disk disagree. */
export interface Difference {
  readonly kind: "missing" | "stale" | "not executable" | "left over";
  readonly path: string;
  readonly entry: Entry;
  readonly wanted?: Output;
}

/** Compares one part's files with the disk, and fails if any of them has nowhere to go. */
export function survey(wanted: Wanted, snapshot: BookSnapshot, whose: WhoseText): Difference[] {
  const entryAt = (path: string) => snapshot.entries.get(path) as Entry;
  const claimed = new Map<string, string>();
  for (const { path } of wanted.outputs.toReversed()) claimed.set(entryAt(path).target, path);

  const differences = findLeftOvers(wanted, snapshot, whose)
    .map((path): Difference => ({ kind: "left over", path, entry: entryAt(path) }))
    // Through a link, a file with an old name may be one that is wanted.
    .filter(({ entry }) => entry.link !== undefined || !claimed.has(entry.target));
  const leavingFiles = differences.map(({ entry }) => entry).filter(({ link }) => !link);
  const leaving = new Set(leavingFiles.map(({ target }) => target));
  const leavingInAnyCase = new Set(leavingFiles.map(caselessName));

  const faults: Fault[] = [];
  for (const file of wanted.outputs) {
    const { path, at, label } = file;
    const entry = entryAt(path);
    const twin = claimed.get(entry.target);
    const why =
      twin === path
        ? (entry.forbidden ?? whyBlocked(entry, leaving))
        : `a symbolic link makes it the same file as ${twin}`;
    if (why) {
      faults.push({
        at,
        message: `bad path ${label}: ${why}`,
      });
    } else if (!entry.file || leavingInAnyCase.has(caselessName(entry))) {
      differences.push({
        kind: "missing",
        path,
        entry: { ...entry, file: undefined },
        wanted: file,
      });
    } else {
      const kind = compare(file, entry.file);
      if (kind) differences.push({ kind, path, entry, wanted: file });
    }
  }
  throwIfAny(faults);
  return differences;
}

/** Where case does not count, removing Old.txt takes old.txt with it. */
function caselessName({ target, file }: Entry): string {
  return `${file?.inode} ${target.toLowerCase()}`;
}

/** A file that git checked out with CRLF is up to date, but a batch file needs its CRLF. */
export function holds({ bytes }: Pick<Contents, "bytes">, text: string | Buffer): boolean {
  if (bytes.equals(Buffer.from(text))) return true;
  const [found, wanted] = [withoutIdents(bytes), withoutIdents(Buffer.from(text))];
  if (found.equals(wanted)) return true;
  return !text.includes("\r") && !text.includes("\0") && fingerprint(found) === fingerprint(wanted);
}

/** Takes out what git's `ident` attribute fills in at checkout. */
function withoutIdents(bytes: Buffer): Buffer {
  if (!bytes.includes("$Id: ")) return bytes;
  const text = bytes.toString("latin1").replace(/\$Id: [\da-f]{40,64} \$/g, () => "$Id$");
  return Buffer.from(text, "latin1");
}

function compare(wanted: Output, file: Contents): Difference["kind"] | undefined {
  if (!holds(file, wanted.content)) return "stale";
  const lacksMode = wanted.executable && process.platform !== "win32" && (file.mode & 0o100) === 0;
  return lacksMode ? "not executable" : undefined;
}

/** Why no file can be written there, even once the files in `leaving` are gone. */
export function whyBlocked({ kind, blocker, inside }: Entry, leaving: ReadonlySet<string>) {
  if (kind === "file" || inside?.every((path) => leaving.has(path))) return undefined;
  if (kind !== "nothing") return `a ${kind} stands there`;
  if (!blocker || leaving.has(blocker.target)) return undefined;
  return `${blocker.shown} is a file, not a folder`;
}
