import { chmodSync, readdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

export interface Replacement {
  readonly target: string;
  readonly content: string | Buffer;
  readonly mode?: number;
}

/** Replaces each file in one step, and none until all their new contents are on disk beside them. */
export function replaceFiles(files: readonly Replacement[]): void {
  const staged = files.map((file, index) => ({
    ...file,
    temporary: join(dirname(file.target), `.tangle-${process.pid}-${index}.tmp`),
  }));
  try {
    for (const { temporary, content, mode } of staged) {
      writeFileSync(temporary, content);
      if (mode !== undefined) chmodSync(temporary, mode);
    }
    for (const { temporary, target } of staged) renameSync(temporary, target);
  } catch (error) {
    for (const { temporary } of staged) rmSync(temporary, { force: true });
    throw error;
  }
}

/** Removes a file, and the folders below `root` that this leaves empty. */
export function removeFile(target: string, root: string): void {
  rmSync(target, { force: true });
  let folder = dirname(target);
  while (folder !== root && readdirSync(folder).length === 0) {
    rmdirSync(folder);
    folder = dirname(folder);
  }
}
