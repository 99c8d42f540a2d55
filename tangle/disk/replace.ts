import { chmodSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

/** Replaces a file in one step, by way of a temporary file beside it. */
export function replaceFile(target: string, content: string | Buffer, mode?: number): void {
  const temporary = join(dirname(target), `.${basename(target).slice(0, 64)}.${process.pid}.tmp`);
  try {
    writeFileSync(temporary, content);
    if (mode !== undefined) chmodSync(temporary, mode);
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}
