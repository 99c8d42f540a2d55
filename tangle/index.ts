// What `timeofday/tangle` exports. Each name here is a promise to keep it working.
import { resolve } from "node:path";
import type { Fault } from "./base/fault.js";
import { outputsOf } from "./expand/outputs.js";
import { expectChunks } from "./read/expect-chunks.js";
import { choosePart, loadProject } from "./read/load.js";
import { refuseWarningsIfStrict } from "./read/strict.js";

export { type Fault, TangleError } from "./base/fault.js";

export interface TangleOptions {
  /** The folder that paths start from. By default, the working directory. */
  readonly cwd?: string;
  /** Chapters, or folders of them. By default, `docs`. */
  readonly paths?: readonly string[];
  /** By default, the part that `book.yml` names, or the last. */
  readonly part?: number;
}

export interface TangledFile {
  readonly path: string;
  readonly text: string;
  readonly executable: boolean;
  /** For a file that `copy:` brings, which need not be text. */
  readonly bytes?: Uint8Array;
}

export interface Tangled {
  readonly part: number;
  readonly files: readonly TangledFile[];
  readonly warnings: readonly Fault[];
}

/** Reads a book and gives one part's files. It writes nothing. A fault rejects with `TangleError`. */
export async function tangle({
  cwd = ".",
  paths = [],
  part,
}: TangleOptions = {}): Promise<Tangled> {
  const project = expectChunks(await loadProject(resolve(cwd), paths));
  const chosen = choosePart(project, part);
  refuseWarningsIfStrict(project, chosen);
  const files = outputsOf(project.book, chosen).map(({ path, content, executable }) => ({
    path,
    text: content.toString(),
    executable,
    ...(typeof content === "string" ? {} : { bytes: content }),
  }));
  return { part: chosen, files, warnings: project.warnings };
}
