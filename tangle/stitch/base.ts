// An edit can be stitched only if it began from what the chapters give now.
import { groupBy } from "../base/group.js";
import { everyPart } from "../expand/every-part.js";
import { type Output, outputsOf } from "../expand/outputs.js";
import { faultsOfPart, type OutputFile, tanglePart } from "../expand/part.js";
import type { Book } from "../model/book.js";
import type { Snapshot, Wanted } from "../plan/snapshot.js";
import { fingerprint, type Selection } from "../plan/state.js";
import { startsFromOlder } from "./older-text.js";

const BOTH = "this file and its chapters have both changed";

/** Gives the reason to think that an edited text began from something else, if there is one. */
export function doubtsAboutBase(wanted: Wanted, last: Wanted, { state, head }: Snapshot) {
  const { book, part, exercise, through } = wanted;
  const lastTexts = new Map(last.files.map(({ path, text }) => [path, text]));
  const solvedAtHead = head?.book?.exercises.find(({ name }) => name === exercise)?.book;
  const atHead = textsOf(through ? undefined : exercise ? solvedAtHead : head?.book, part);
  let versions: Map<string, Version[]> | undefined;
  return ({ path, text: current }: OutputFile, edited: string): string | undefined => {
    const written = state?.files.get(path);
    const committed = head?.files.get(path);
    const beganFrom = (older: Buffer | string | undefined): boolean =>
      older !== undefined && startsFromOlder(edited, current, older.toString());

    if (written?.fingerprints.includes(fingerprint(current))) {
      // What git holds may be this very edit, or an earlier stage of it.
      const wasTheBooks = (older: Buffer | undefined): boolean =>
        older !== undefined && Boolean(written.earlier?.includes(fingerprint(older)));
      const olders = [committed, head?.staged?.get(path)].filter(wasTheBooks);
      const isBack =
        olders.some(beganFrom) || (atHead.get(path) !== current && beganFrom(committed));
      return isBack ? `${BOTH}: the edit seems to start from the text that git holds` : undefined;
    }

    if (beganFrom(lastTexts.get(path))) return fromElsewhere(last, wanted);

    // The state is silent or out of date, as after a clone or a checkout, so HEAD must vouch.
    if (!written && !atHead.has(path)) {
      // As after `tangle import`: the chapters are new, and give just what is committed.
      const isCommitted = committed && fingerprint(committed) === fingerprint(current);
      return isCommitted ? undefined : "nothing records whether this file or its chapters changed";
    }
    if (atHead.get(path) !== current || (written && !committed)) return BOTH;
    if (head?.behind?.has(path)) return BOTH;
    versions ??= versionsIn(book);
    const other = versions.get(path)?.find(({ content }) => beganFrom(content));
    return other && fromElsewhere(other, wanted);
  };
}

function fromElsewhere(start: Selection, wanted: Selection): string {
  const nameOf = ({ part, exercise, through }: Selection): string =>
    through ? `the step through ${through}` : exercise ? `exercise ${exercise}` : `part ${part}`;
  const option = start.through ? "" : ` --${nameOf(start)}`;
  return `this edit seems to start from ${nameOf(start)}, not ${nameOf(wanted)}; tangle stitch${option} takes it there`;
}

/** A file's text, and the first part or the exercise that gives it. */
type Version = Output & Selection;

function versionsIn(book: Book): Map<string, Version[]> {
  const ofParts = [...everyPart(book, [])].flatMap(({ part, changed }) =>
    changed.map((output) => ({ ...output, part })),
  );
  const ofExercises = book.exercises.flatMap(({ name: exercise, book: solved }) =>
    faultsOfPart(solved, solved.lastPart).length > 0
      ? []
      : outputsOf(solved, solved.lastPart).map((output) => ({ ...output, exercise })),
  );
  const all = [...ofParts, ...ofExercises].filter(({ source }) => !source);
  return groupBy<Version, string>(all, ({ path }) => path);
}

function textsOf(book: Book | undefined, part: number): Map<string, string> {
  const files = book && faultsOfPart(book, part).length === 0 ? tanglePart(book, part) : [];
  return new Map(files.map(({ path, text }) => [path, text]));
}
