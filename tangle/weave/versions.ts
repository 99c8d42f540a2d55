import { throwIfAny } from "../base/fault.js";
import { faultsOfPart, type OutputFile, tanglePart } from "../expand/part.js";
import { mainSpan } from "../locate/origin.js";
import type { Book, Definition } from "../model/book.js";
import { filePage } from "./urls.js";

/** A file as it stands for a run of parts, which share one page. */
export interface FileVersion {
  readonly file: OutputFile;
  readonly parts: [number, ...number[]];
  readonly page: string;
  /** The definition that each line comes from. */
  readonly sources: readonly (Definition | undefined)[];
}

export type PartFiles = ReadonlyMap<number, ReadonlyMap<string, FileVersion>>;

export function listVersions(book: Book): PartFiles {
  // Part 0 may be a mere frame for part 1 to fill in.
  const isFrame = book.lastPart > 0 && faultsOfPart(book, 0).length > 0;
  const parts = book.parts.slice(isFrame ? 1 : 0);
  throwIfAny(parts.flatMap((part) => faultsOfPart(book, part)));

  const byPart = new Map<number, Map<string, FileVersion>>();
  let earlier = new Map<string, FileVersion>();
  for (const part of parts) {
    const versions = tanglePart(book, part).map((file): FileVersion => {
      const sources = file.origins().map((spans) => mainSpan(spans)?.visit.definition);
      const old = earlier.get(file.path);
      if (
        old?.file.text !== file.text ||
        sources.some((definition, n) => definition !== old.sources[n])
      ) {
        return { file, parts: [part], page: filePage(part, file.path), sources };
      }
      old.parts.push(part);
      return old;
    });
    earlier = new Map(versions.map((version) => [version.file.path, version]));
    byPart.set(part, earlier);
  }
  return byPart;
}

export function distinctVersions(files: PartFiles): FileVersion[] {
  return [...new Set([...files.values()].flatMap((inPart) => [...inPart.values()]))];
}
