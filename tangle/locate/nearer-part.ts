import { commonItems } from "../base/diff.js";
import { linesOf } from "../base/lines.js";
import { faultsOfPart, tanglePart } from "../expand/part.js";
import type { Book } from "../model/book.js";

/** Which of the part last built and the usual part the files on disk are nearer to. */
export function nearerPart(
  book: Book,
  last: number,
  usual: number,
  textAt: (path: string) => string | undefined,
): number {
  if (last === usual || last > book.lastPart || faultsOfPart(book, last).length > 0) return usual;
  const texts = [last, usual].map(
    (part) => new Map(tanglePart(book, part).map((f) => [f.path, f.text])),
  );
  const paths = new Set(texts.flatMap((files) => [...files.keys()]));
  const [fromLast = 0, fromUsual = 0] = texts.map((files) => {
    let distance = 0;
    for (const path of paths) {
      const onDisk = linesOf(textAt(path) ?? "");
      const inBook = linesOf(files.get(path) ?? "");
      distance += onDisk.length + inBook.length - 2 * commonItems(onDisk, inBook).length;
    }
    return distance;
  });
  return fromLast <= fromUsual ? last : usual;
}
