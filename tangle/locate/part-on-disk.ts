import { commonItems } from "../base/diff.js";
import { linesOf } from "../base/lines.js";
import type { OutputFolder } from "../disk/output-folder.js";
import { parseState, readStateText } from "../disk/state.js";
import { faultsOfPart, tanglePart } from "../expand/part.js";
import { choosePart, type Project } from "../read/load.js";

/**
 * The part that the files on disk were tangled from. After `tangle --part 1` the state knows
 * best, and after `git checkout part-1` book.yml does, so we take whichever is nearer the disk.
 */
export function partOnDisk(project: Project, out: OutputFolder, asked?: number): number {
  const { book } = project;
  const usual = choosePart(project, asked);
  const last = asked === undefined ? parseState(readStateText(out.root))?.part : undefined;
  if (last === undefined || last === usual || last > book.lastPart) return usual;
  if (faultsOfPart(book, last).length > 0) return usual;

  const texts = [last, usual].map(
    (part) => new Map(tanglePart(book, part).map((f) => [f.path, f.text])),
  );
  const paths = new Set(texts.flatMap((files) => [...files.keys()]));
  const [fromLast = 0, fromUsual = 0] = texts.map((files) => {
    let distance = 0;
    for (const path of paths) {
      const onDisk = linesOf(out.read(path)?.toString() ?? "");
      const inBook = linesOf(files.get(path) ?? "");
      distance += onDisk.length + inBook.length - 2 * commonItems(onDisk, inBook).length;
    }
    return distance;
  });
  return fromLast <= fromUsual ? last : usual;
}
