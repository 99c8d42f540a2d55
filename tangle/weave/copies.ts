import { copiesAt } from "../expand/copies.js";
import { outputPath } from "../expand/paths.js";
import type { Book } from "../model/book.js";
import { EXTRAS } from "./urls.js";

/** A file that a part copies, and where the site has it for the reader to save. */
export interface CopiedFile {
  readonly bytes: Buffer;
  readonly download: string;
}

export function copiedFiles(book: Book, part: number): Map<string, CopiedFile> {
  return new Map(
    copiesAt(book, part).map(({ name, source, chapter }) => {
      const path = outputPath(name);
      const download = `${EXTRAS}/copies/part-${chapter.part}/${path}`;
      return [path, { bytes: source.bytes, download }];
    }),
  );
}
