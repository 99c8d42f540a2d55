import { decode } from "../base/decode.js";
import { compareLists } from "../base/diff.js";
import { type Fault, formatPosition, throwIfAny } from "../base/fault.js";
import { linesOf } from "../base/lines.js";
import { faultsOfPart, type OutputFile, tanglePart } from "../expand/part.js";
import { originOf } from "../locate/origin.js";
import { positionIn } from "../model/book.js";
import { ownership } from "../plan/ownership.js";
import type { Entry, Snapshot, Wanted } from "../plan/snapshot.js";
import { fingerprint } from "../plan/state.js";
import { holds } from "../plan/survey.js";
import { startsFromOlder } from "./older-text.js";

const MOST_PLACES = 10;

export interface Edits {
  /** The text of each file that was edited while its chunks were not. */
  readonly edited: ReadonlyMap<OutputFile, string>;
  /** Files that were put back to an earlier text, which is no edit. */
  readonly restored: readonly string[];
  readonly warnings: readonly Fault[];
}

/** Tells edits from files that are merely behind, and fails where both sides have changed. */
export function findEdits(wanted: Wanted, snapshot: Snapshot, force = false): Edits {
  const { entries, state, head } = snapshot;
  const whose = ownership(snapshot, wanted);
  const atHead = textsAtHead(wanted, snapshot);
  const edited = new Map<OutputFile, string>();
  const [restored, warnings, faults]: [string[], Fault[], Fault[]] = [[], [], []];
  for (const file of wanted.files) {
    const { file: onDisk, shown } = entries.get(file.path) as Entry;
    if (!onDisk) {
      warnings.push(missing(file, shown));
      continue;
    }
    const [print, inBook] = [fingerprint(onDisk.bytes), fingerprint(file.text)];
    const owner = print === inBook ? "tangler" : whose(file.path).is;
    if (owner === "tangler") continue;
    const written = state?.files.get(file.path);
    const wasCurrent = written?.fingerprints.includes(inBook);
    if (owner === "book" || written?.replaced === print) {
      if (wasCurrent) restored.push(shown);
      continue;
    }

    // The edit can be taken if it began from what the chapters give now.
    const text = decode(onDisk.bytes, shown, warnings);
    const older = head?.files.get(file.path);
    const olderPrint = older && fingerprint(older);
    const isAsAtHead = atHead.get(file.path) === file.text;
    const beganHere = wasCurrent
      ? (isAsAtHead && written?.replaced !== olderPrint) ||
        (owner !== "git" && !(older && startsFromOlder(text, file.text, older.toString())))
      : isAsAtHead && (!written || owner === "git" || olderPrint === inBook);
    if (beganHere || force) edited.set(file, text);
    else faults.push(conflict(file, text, shown, Boolean(written) || atHead.has(file.path)));
  }
  for (const { path, source, content, at } of wanted.outputs) {
    const { file, shown } = entries.get(path) as Entry;
    if (!source || !file || holds(file, content) || whose(path).is !== "user") continue;
    warnings.push({
      at,
      message: `${shown} is a copy, so its edits are not stitched; copy it to ${source}`,
    });
  }
  throwIfAny(faults);
  return { edited, restored, warnings };
}

function textsAtHead({ part, exercise, through }: Wanted, { head }: Snapshot): Map<string, string> {
  const book = exercise || through ? undefined : head?.book;
  const files = book && faultsOfPart(book, part).length === 0 ? tanglePart(book, part) : [];
  return new Map(files.map(({ path, text }) => [path, text]));
}

function missing({ definition }: OutputFile, shown: string): Fault {
  const message =
    `${shown} is missing, so nothing is stitched from it; if you renamed it, give ` +
    `<<${definition.name}>> the new name too, or else tangle writes it again`;
  return { at: positionIn(definition), message };
}

function conflict(file: OutputFile, text: string, shown: string, hasBase: boolean): Fault {
  const origins = file.origins();
  const places = compareLists(linesOf(file.text), linesOf(text))
    .filter(({ same }) => !same)
    .slice(0, MOST_PLACES)
    .map(({ from, to }) => {
      const origin = originOf(origins[from] ?? origins.at(-1) ?? []) ?? positionIn(file.definition);
      return `  ${shown}:${to + 1} differs from ${formatPosition(origin)}`;
    });
  const why = hasBase
    ? "this file and its chapters have both changed"
    : "nothing records whether this file or its chapters changed";
  return {
    at: { file: shown },
    message: `${why}; tangle --force keeps the chapters' text, and tangle stitch --force the file's`,
    detail: places.join("\n"),
  };
}
