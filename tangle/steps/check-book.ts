import type { Fault } from "../base/fault.js";
import { faultsOfPart } from "../expand/part.js";
import { findUnused, usedIn } from "../expand/unused.js";
import type { Book, Definition } from "../model/book.js";
import { bookAt, stepAfter } from "./step.js";

/** The faults of every part and exercise, and the definitions that reach no file. */
export function checkBook(book: Book, hasSteps: boolean): Fault[] {
  // Part 0 may be a mere frame for part 1 to fill in; only tags need it to stand alone.
  const ofParts = book.parts.filter((part) => part > 0).flatMap((part) => faultsOfPart(book, part));
  const ofExercises = book.exercises.flatMap(({ book: solved, chapter }) => [
    ...faultsOfPart(solved, solved.lastPart),
    ...findUnused(solved, (definition) => definition.chapter !== chapter),
  ]);
  const unused = findUnused(book, (definition) => hasSteps && isUsedOnTheWay(book, definition));
  return [...ofParts, ...unused, ...ofExercises];
}

/** With steps, a reader runs code that the same part goes on to replace. */
function isUsedOnTheWay(book: Book, definition: Definition): boolean {
  const { part } = definition.chapter;
  return book.definitions
    .slice(book.definitions.indexOf(definition))
    .filter(({ chapter }) => chapter.part === part)
    .some((later) => usedIn(bookAt(book, stepAfter(later)), part).includes(definition));
}
