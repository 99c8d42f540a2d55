// What every writing command hands to the transaction.
import type { Entry } from "./snapshot.js";
import type { Written } from "./state.js";

export interface Plan {
  /** In the order that they are made. */
  readonly changes: readonly Change[];
  /** What `tangle undo` will need. */
  readonly keep?: readonly Kept[];
}

/** A symbolic link, by what it points to. */
export interface Link {
  readonly link: string;
}

export interface Change {
  readonly target: string;
  readonly shown: string;
  /** What must still be there when the change is made. */
  readonly before: Buffer | Link | undefined;
  /** Nothing, for a removal. */
  readonly after: string | Buffer | Link | undefined;
  /** Without it, the file gets the usual permissions of a new file or script. */
  readonly mode?: number;
  readonly executable?: boolean;
  /** The tangler's own notes, which a run with nothing else to do can go without. */
  readonly isNote?: boolean;
}

/** A text that could not be had again after the run. */
export interface Kept {
  /** `dropped` is a file that `--force` overrode, and `stitched` one whose edits were taken. */
  readonly role: "chapter" | "dropped" | "stitched";
  readonly target: string;
  readonly before: Buffer | Link;
  readonly mode?: number;
  /** The exact fingerprint of what the run leaves there. */
  readonly left?: string;
  /** For an output, its path in the state, and what the state had for it. */
  readonly path?: string;
  readonly written?: Written;
}

export function isLink(content: Change["after"]): content is Link {
  return typeof content === "object" && "link" in content;
}

/** A write goes through a link, and keeps the permissions that the user gave the file. */
export function writing({ target, shown, file }: Entry, after: string | Buffer): Change {
  return { target, shown, before: file?.bytes, after, mode: file?.mode };
}

/** A removal takes the link, and not what it points to. */
export function removing({ named, shown, file, link }: Entry): Change {
  const before = link === undefined ? file?.bytes : { link };
  return { target: named, shown, before, after: undefined, mode: file?.mode };
}

/** Writes the ledger, unless it says this already. `was` is its text after an earlier change. */
export function noting(ledger: Entry, text: string, was?: string): Change[] {
  const before = was === undefined ? ledger.file?.bytes : Buffer.from(was);
  if (before?.toString() === text) return [];
  return [{ ...writing(ledger, text), before, isNote: true }];
}

/** Puts changes between two states. The first owns the old and the new, in case the run is killed. */
export function between(
  ledger: Entry,
  during: string,
  changes: readonly Change[],
  after: string,
): Change[] {
  if (changes.length === 0) return noting(ledger, after);
  // Written even if it is the same, since other runs watch it to know that files are changing.
  const first = { ...writing(ledger, during), isNote: true };
  return [first, ...changes, ...noting(ledger, after, during)];
}
