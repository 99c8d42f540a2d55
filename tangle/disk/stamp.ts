import { statSync } from "node:fs";

/** A text that changes whenever one of the files is written, replaced or removed. */
export function stamp(files: Iterable<string>): string {
  const stamps = [...files].map((file) => {
    try {
      const { ino, size, mtimeMs, ctimeMs } = statSync(file);
      return `${file} ${ino} ${size} ${mtimeMs} ${ctimeMs}\n`;
    } catch {
      return `${file}\n`;
    }
  });
  return stamps.join("");
}
