import { groupBy } from "../base/group.js";
import { outputPath } from "../expand/paths.js";
import type { Book, Definition } from "../model/book.js";
import { type Step, stepAfter } from "../steps/step.js";
import { StepFiles } from "../steps/step-files.js";
import { type Expected, isSameText, isUntyped, NOTHING, typedOf } from "./typed.js";

/** A step at which a reader has something to do. */
export interface Stop extends Step {
  /** Absent for a chapter's copies. */
  readonly definition?: Definition;
  /** The files that differ from the stop before, by path. Nothing means that the file goes. */
  readonly changes: ReadonlyMap<string, Expected | undefined>;
}

/** Every stop of a book, in reading order. A chunk that no file uses yet is part of a later one. */
export function routeOf(book: Book): Stop[] {
  const files = new StepFiles(book);
  const definitionsIn = groupBy(book.definitions, ({ chapter }) => chapter);
  const copiesIn = groupBy(book.copies, ({ chapter }) => chapter);
  const current = new Map<string, Expected | undefined>();
  const stops: Stop[] = [];
  const add = (place: Omit<Stop, "changes">, next: [string, Expected | undefined][]): void => {
    const changes = new Map(next.filter(([path, file]) => differs(current.get(path), file)));
    for (const [path, file] of changes) current.set(path, file);
    if (changes.size > 0) stops.push({ ...place, changes });
  };
  for (const chapter of book.chapters) {
    for (const { name, source, at } of copiesIn.get(chapter) ?? []) {
      add({ chapter, line: at.line ?? 1 }, [
        [outputPath(name), source && { ...NOTHING, copy: source }],
      ]);
    }
    for (const definition of definitionsIn.get(chapter) ?? []) {
      const step = stepAfter(definition);
      const next = files.touchedBy(definition).flatMap((name): [string, Expected | undefined][] => {
        const [path, file] = [outputPath(name), files.fileAt(name, step)];
        // A copy may have just taken the place of the file that this removes.
        if (!file) return current.get(path)?.copy ? [] : [[path, undefined]];
        return [[path, { ...typedOf(file.text), file }]];
      });
      add({ ...step, definition }, next);
    }
  }
  return stops;
}

function differs(before: Expected | undefined, after: Expected | undefined): boolean {
  return (
    !isSameText(before, after) ||
    before?.copy !== after?.copy ||
    isUntyped(before) !== isUntyped(after)
  );
}

/** The files after some stops. One that has come and gone is there, as nothing. */
export function filesAfter(stops: readonly Stop[]): Map<string, Expected | undefined> {
  return new Map(stops.flatMap(({ changes }) => [...changes]));
}
