import { groupBy } from "../base/group.js";
import { faultsOfPart, type OutputFile, tanglePart } from "../expand/part.js";
import { type Book, type Definition, eachReference } from "../model/book.js";
import { bookAt, type Step } from "./step.js";

/** Gives steps' files one at a time, so that going through a book does not tangle all of it each time. */
export class StepFiles {
  /** For each file, the book with only what the file uses at some time. */
  private readonly books = new Map<string, Book>();
  private readonly filesByChunk = new Map<string, string[]>();

  /** For the steps of an exercise, give that exercise's book. */
  constructor(book: Book) {
    const byName = groupBy(book.definitions, ({ name }) => name);
    const order = new Map(book.definitions.map((definition, index) => [definition, index]));
    for (const file of book.files) {
      const names = new Set([file]);
      for (const name of names) {
        this.filesByChunk.set(name, [...(this.filesByChunk.get(name) ?? []), file]);
        for (const one of byName.get(name) ?? [])
          eachReference(one, (next) => names.add(next.name));
      }
      const definitions = [...names]
        .flatMap((name): Definition[] => byName.get(name) ?? [])
        .sort((a, b) => (order.get(a) ?? 0) - (order.get(b) ?? 0));
      this.books.set(file, { ...book, definitions, files: [file], copies: [], exercises: [] });
    }
  }

  /** The names of the files that a definition can change. */
  touchedBy({ name }: Definition): readonly string[] {
    return this.filesByChunk.get(name) ?? [];
  }

  /**
   * Nothing if the file does not exist at that step, or cannot be tangled there. `standIn` takes
   * the place of the last definition that has been read.
   */
  fileAt(name: string, step: Step, standIn?: Definition): OutputFile | undefined {
    const whole = this.books.get(name);
    const read = whole && bookAt(whole, step);
    const book =
      read && standIn ? { ...read, definitions: read.definitions.with(-1, standIn) } : read;
    if (!book || faultsOfPart(book, book.lastPart).length > 0) return undefined;
    return tanglePart(book, book.lastPart)[0];
  }
}
