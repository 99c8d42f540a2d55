import { decode } from "../base/decode.js";
import { compareLists } from "../base/diff.js";
import { type Fault, formatPosition, throwIfAny } from "../base/fault.js";
import { linesOf } from "../base/lines.js";
import type { OutputFolder } from "../disk/output-folder.js";
import { fingerprint, parseState, readStateText } from "../disk/state.js";
import { faultsOfPart, type OutputFile, tanglePart } from "../expand/part.js";
import { projectAtHead } from "../git/head.js";
import { originOf } from "../locate/origin.js";
import { positionIn } from "../model/book.js";
import type { Project } from "../read/load.js";

const MOST_PLACES = 10;

export interface Search {
  readonly project: Project;
  readonly part: number;
  readonly files: readonly OutputFile[];
  readonly out: OutputFolder;
  readonly force?: boolean;
}

/**
 * The text of each file that was edited while its chunks were not. Which side moved is told by
 * what the file last held: as the state remembers it, or else as the book at HEAD gives it.
 */
export async function findEditedFiles(
  search: Search,
  warnings: Fault[],
): Promise<Map<OutputFile, string>> {
  const { files, out, force } = search;
  const state = parseState(readStateText(out.root));
  let atHead: Map<string, string> | undefined;
  const edited = new Map<OutputFile, string>();
  const faults: Fault[] = [];
  for (const file of files) {
    const [bytes, inBook] = [out.read(file.path), fingerprint(file.text)];
    if (!bytes || fingerprint(bytes) === inBook) continue;
    const whichMoved = (bases: readonly (string | undefined)[] = []) =>
      bases.includes(fingerprint(bytes)) ? "book" : bases.includes(inBook) ? "file" : undefined;

    let moved = whichMoved(state?.files.get(file.path)?.fingerprints);
    if (!moved) atHead ??= await fingerprintsAtHead(search);
    moved ??= whichMoved([atHead?.get(file.path)]);
    if (moved === "book") continue;
    const text = decode(bytes, out.shown(file.path), warnings);
    if (moved || force) edited.set(file, text);
    else
      faults.push(
        conflict(file, text, out, Boolean(state?.files.has(file.path) || atHead?.has(file.path))),
      );
  }
  throwIfAny(faults);
  return edited;
}

async function fingerprintsAtHead({ project, part, out }: Search): Promise<Map<string, string>> {
  const head = out.isInRepository() ? await projectAtHead(project) : undefined;
  const files =
    head && faultsOfPart(head.book, part).length === 0 ? tanglePart(head.book, part) : [];
  return new Map(files.map(({ path, text }) => [path, fingerprint(text)]));
}

function conflict(file: OutputFile, text: string, out: OutputFolder, hasBase: boolean): Fault {
  const origins = file.origins();
  const places = compareLists(linesOf(file.text), linesOf(text))
    .filter(({ same }) => !same)
    .slice(0, MOST_PLACES)
    .map(({ from, to }) => {
      const origin = originOf(origins[from] ?? origins.at(-1) ?? []) ?? positionIn(file.definition);
      return `  ${out.shown(file.path)}:${to + 1} differs from ${formatPosition(origin)}`;
    });
  const why = hasBase
    ? "this file and its chapters have both changed"
    : "nothing records whether this file or its chapters changed";
  return {
    at: { file: out.shown(file.path) },
    message: `${why}; tangle --force keeps the chapters' text, and tangle stitch --force the file's`,
    detail: places.join("\n"),
  };
}
