import { commonItems } from "../base/diff.js";
import { linesOf } from "../base/lines.js";
import type { OutputFile } from "../expand/part.js";

/** Whether the files on disk are at least as near to the first set as to the second. */
export function isNearer(
  first: readonly OutputFile[],
  second: readonly OutputFile[],
  textAt: (path: string) => string | undefined,
): boolean {
  const paths = new Set([...first, ...second].map(({ path }) => path));
  const distanceTo = (files: readonly OutputFile[]): number => {
    const texts = new Map(files.map(({ path, text }) => [path, text]));
    let distance = 0;
    for (const path of paths) {
      const [onDisk, inBook] = [linesOf(textAt(path) ?? ""), linesOf(texts.get(path) ?? "")];
      distance += onDisk.length + inBook.length - 2 * commonItems(onDisk, inBook).length;
    }
    return distance;
  };
  return distanceTo(first) <= distanceTo(second);
}
