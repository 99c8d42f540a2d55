// All that planning may know of the world, as plain data. `disk/` gathers it.
import type { Output } from "../expand/outputs.js";
import type { OutputFile } from "../expand/part.js";
import type { Book } from "../model/book.js";
import type { Selection, State } from "./state.js";

/** The files that a folder should hold. */
export interface Wanted extends Selection {
  /** The whole book, even where the files are those of a step or an exercise. */
  readonly book: Book;
  readonly part: number;
  readonly outputs: readonly Output[];
  /** Those of the outputs that come from chunks. */
  readonly files: readonly OutputFile[];
  /** The part that `book.yml` names, as it does at a part tag. */
  readonly pinned?: number;
}

/** What the state should say was built. A book with no parts leaves that to one that shares its folder. */
export function selectionOf({ book, part, exercise, through }: Wanted, state?: State): Selection {
  return { part: book.lastPart > 0 ? part : state?.part, exercise, through };
}

export interface Snapshot {
  /** By their paths in the output folder. A path that is not here holds nothing of interest. */
  readonly entries: ReadonlyMap<string, Entry>;
  /** The file that holds the state, or for a site the manifest. */
  readonly ledger: Entry;
  readonly state: State | undefined;
  /** Taken only when the state leaves a doubt. */
  readonly head?: Head;
}

export interface BookSnapshot extends Snapshot {
  /** Each chapter's path from the output folder, which stays true if the whole project moves. */
  readonly pathsToChapters: ReadonlyMap<string, string>;
  /** The paths that the state has from this book, and not from another that shares the folder. */
  readonly remembered: ReadonlySet<string>;
}

/** What stands at a path. */
export interface Entry {
  /** The path as the user would type it. */
  readonly shown: string;
  /** The absolute path, with no symbolic link followed. */
  readonly named: string;
  /** Where a write would really land. */
  readonly target: string;
  readonly kind: "nothing" | "file" | "folder" | "special file";
  readonly file?: Contents;
  /** What the path itself points to, if it is a symbolic link. */
  readonly link?: string;
  /** Why the book may not write there, if it may not. */
  readonly forbidden?: string;
  /** The file that stands where the path needs a folder. */
  readonly blocker?: { readonly target: string; readonly shown: string };
  /** For a folder, every file and empty folder in it. */
  readonly inside?: readonly string[];
}

export interface Contents {
  readonly bytes: Buffer;
  readonly mode: number;
  readonly modified: number;
  readonly inode: number;
}

/** What git's HEAD holds. */
export interface Head {
  readonly files: ReadonlyMap<string, Buffer>;
  /** Absent if it cannot be read. */
  readonly book?: Book;
  /** HEAD is a part tag, or a reader's work on top of one. */
  readonly isFromPartTag: boolean;
  /** For `stitch`: what the index holds. */
  readonly staged?: ReadonlyMap<string, Buffer>;
  /** For `stitch`: the committed files that differ from the book and are older than its chapters. */
  readonly behind?: ReadonlySet<string>;
}
