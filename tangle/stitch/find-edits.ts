import { decode } from "../base/decode.js";
import { compareLists } from "../base/diff.js";
import { type Fault, formatPosition, throwIfAny } from "../base/fault.js";
import { linesOf } from "../base/lines.js";
import type { OutputFile } from "../expand/part.js";
import { originOf } from "../locate/origin.js";
import { positionIn } from "../model/book.js";
import { findLeftOvers } from "../plan/left-overs.js";
import { ownership, type WhoseText } from "../plan/ownership.js";
import type { BookSnapshot, Entry, Wanted } from "../plan/snapshot.js";
import { fingerprint } from "../plan/state.js";
import { holds } from "../plan/survey.js";
import { doubtsAboutBase } from "./base.js";
import { warnOfForm } from "./form-changes.js";

const MOST_PLACES = 10;

export interface Edits {
  /** The text of each file that was edited while its chunks were not. */
  readonly edited: ReadonlyMap<OutputFile, string>;
  /** A notice for each file that was put back to an earlier text, which is no edit. */
  readonly restored: readonly string[];
  readonly warnings: readonly Fault[];
}

export interface Request {
  /** What the folder was last tangled from. */
  readonly last: Wanted;
  readonly force?: boolean;
  /** Only `--into` has these: the files that it is to add, remove, or take as they are. */
  readonly named?: ReadonlySet<string>;
}

/** Tells edits from files that are merely behind, and fails where both sides have changed. */
export function findEdits(
  wanted: Wanted,
  snapshot: BookSnapshot,
  { last, force, named }: Request,
): Edits {
  const { entries, state } = snapshot;
  const whose = ownership(snapshot, wanted);
  const doubtAbout = doubtsAboutBase(wanted, last, snapshot);
  const edited = new Map<OutputFile, string>();
  const [restored, faults]: [string[], Fault[]] = [[], []];
  const warnings = warnOfUnstitched(wanted, snapshot, whose, named);
  for (const file of wanted.files) {
    const { file: onDisk, shown } = entries.get(file.path) as Entry;
    if (!onDisk) {
      if (!named?.has(file.path)) warnings.push(missing(file, shown, named !== undefined));
      continue;
    }
    const [print, inBook] = [fingerprint(onDisk.bytes), fingerprint(file.text)];
    if (print === inBook) {
      warnings.push(...warnOfForm(file, onDisk, shown));
      continue;
    }
    const owner = whose(file.path).is;
    if (owner === "tangler") continue;
    const written = state?.files.get(file.path);
    const isBack = owner === "book" || written?.earlier?.includes(print);
    // Only its user knows whether a text that tangle will not replace is an accident or an edit.
    const isMeant = named?.has(file.path) || (force && owner === "user");
    if (isBack && !isMeant) {
      if (owner === "user" || written?.fingerprints.includes(inBook))
        restored.push(wentBack(shown, owner === "user", named !== undefined));
      continue;
    }
    const text = decode(onDisk.bytes, shown, warnings);
    const doubt = force ? undefined : doubtAbout(file, text);
    if (doubt) faults.push(conflict(file, text, shown, doubt));
    else edited.set(file, text);
    warnings.push(...warnOfForm(file, onDisk, shown, text));
  }
  throwIfAny(faults);
  return { edited, restored, warnings };
}

/** Edits that have no chunk to go to. */
function warnOfUnstitched(
  wanted: Wanted,
  snapshot: BookSnapshot,
  whose: WhoseText,
  named?: ReadonlySet<string>,
): Fault[] {
  const entryAt = (path: string) => snapshot.entries.get(path) as Entry;
  const ofCopies = wanted.outputs.flatMap(({ path, source, content, at }) => {
    const { file, shown } = entryAt(path);
    if (!source || !file || holds(file, content) || whose(path).is !== "user") return [];
    return {
      at,
      message: `${shown} is a copy, so its edits are not stitched; copy it to ${source}`,
    };
  });
  const message =
    "its edits are not stitched, since this part has no such file; " +
    "if you renamed its chunk, rename the file too, and add --force";
  const ofLeftOvers = findLeftOvers(wanted, snapshot, whose)
    .filter((path) => !named?.has(path) && whose(path).is === "user")
    .map((path) => ({ at: { file: entryAt(path).shown }, message }));
  return [...ofCopies, ...ofLeftOvers];
}

function wentBack(shown: string, isUsers: boolean, canName: boolean): string {
  const forward = `tangle${isUsers ? " --force" : ""} brings it up to date`;
  const insist = canName ? "add its path to this command" : isUsers && "add --force";
  const other = insist ? `to stitch it all the same, ${insist}` : "to keep it, edit the chapter";
  return `${shown} went back to an earlier text, which is no edit; ${forward}; ${other}`;
}

function missing({ definition }: OutputFile, shown: string, canRemove: boolean): Fault {
  const remedy = canRemove
    ? "to remove it from this part on, add its path to this command"
    : `if you renamed it, give <<${definition.name}>> the new name too`;
  const message = `${shown} is missing, so nothing is stitched from it; ${remedy}, or else tangle writes it again`;
  return { at: positionIn(definition), message };
}

function conflict(file: OutputFile, text: string, shown: string, why: string): Fault {
  const origins = file.origins();
  const places = compareLists(linesOf(file.text), linesOf(text))
    .filter(({ same }) => !same)
    .slice(0, MOST_PLACES)
    .map(({ from, to }) => {
      const origin = originOf(origins[from] ?? origins.at(-1) ?? []) ?? positionIn(file.definition);
      return `  ${shown}:${to + 1} differs from ${formatPosition(origin)}`;
    });
  return {
    at: { file: shown },
    message: `${why}; tangle --force keeps the chapters' text, and tangle stitch --force the file's`,
    detail: places.join("\n"),
  };
}
