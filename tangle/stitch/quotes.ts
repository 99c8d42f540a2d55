// A patch repeats lines of the chunk that it changes, so an edit to those lines is an edit to it.
import { type Fault, formatPosition } from "../base/fault.js";
import { groupBy } from "../base/group.js";
import { Chunks } from "../expand/chunks.js";
import type { Quote } from "../expand/patch.js";
import { type Book, type Definition, positionIn } from "../model/book.js";
import type { ChunkEdit } from "./file-edits.js";

/** The chunks at the end of the book and of each exercise, which between them meet every patch. */
function everyEnding(book: Book): Chunks[] {
  const books = [book, ...book.exercises.map((exercise) => exercise.book)];
  return books.map((one) => new Chunks(one, one.lastPart));
}

/** An edit to a patch, and the sign that its lines start with. */
export interface QuoteEdit extends ChunkEdit {
  readonly sign: " " | "-";
}

/** The same edits again, for each patch that keeps or removes the edited lines. */
export function editsOfQuotes(book: Book, edits: readonly ChunkEdit[]): QuoteEdit[] {
  const all = everyEnding(book).flatMap(({ quotes }) => quotes);
  const placeOf = ({ patch }: Quote) => formatPosition(positionIn(patch.definition, patch.index));
  const distinct = new Map(all.map((quote) => [placeOf(quote), quote]));
  const quotes = groupBy(distinct.values(), ({ quoted }) => quoted.definition);
  return edits.flatMap(({ definition, index, removes, lines }) =>
    (quotes.get(definition) ?? []).flatMap(({ patch, quoted, startsHunk }): QuoteEdit[] => {
      if (quoted.index !== index || (removes === 0 && startsHunk)) return [];
      const isRemoved = removes > 0 && patch.definition.signs?.[patch.index] === "-";
      return [{ ...patch, removes, lines, sign: isRemoved ? "-" : " " }];
    }),
  );
}

/** A fault for each patch that fitted before the stitch and would not after it. */
export function brokenPatches(before: Book, after: Book, edited: readonly Definition[]): Fault[] {
  const patchesOf = (book: Book): Definition[] =>
    [book, ...book.exercises.map((exercise) => exercise.book)]
      .flatMap(({ definitions }) => definitions)
      .filter(({ signs }) => signs);
  const failedIn = (book: Book) =>
    everyEnding(book).flatMap(({ failures }) => failures.map(({ patch }) => patch));
  const [old, fresh, failed] = [patchesOf(before), patchesOf(after), failedIn(before)];
  return failedIn(after)
    .map((patch) => old[fresh.indexOf(patch)] ?? patch)
    .filter((patch) => !failed.includes(patch))
    .map((patch) => ({
      at: positionIn(edited.find(({ name }) => name === patch.name) ?? patch),
      message:
        `after this edit to <<${patch.name}>>, the patch at ${formatPosition(positionIn(patch))} ` +
        "would not have exactly one place; make the edit in both chapters",
    }));
}
