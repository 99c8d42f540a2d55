// A step is the book as read so far. As a `Book` of its own, it tangles like any other.
import type { Book, Chapter, Definition } from "../model/book.js";

/** A place in a chapter. A definition that starts on or above the line has been read, whole. */
export interface Step {
  readonly chapter: Chapter;
  readonly line: number;
}

export function stepAfter({ chapter, block, row }: Definition): Step {
  return { chapter, line: block.firstLine + row };
}

export function stepBefore(definition: Definition): Step {
  return { chapter: definition.chapter, line: stepAfter(definition).line - 1 };
}

/**
 * The shared chapters, the earlier parts, and a part up to a place. Its files are those of its
 * last part. In an exercise, it is the whole part and the solution up to that place.
 */
export function bookAt(whole: Book, { chapter, line }: Step): Book {
  const book = whole.exercises.find((exercise) => exercise.chapter === chapter)?.book ?? whole;
  const earlier = new Set(book.chapters.slice(0, book.chapters.indexOf(chapter)));
  const isBehind = (other: Chapter): boolean =>
    other !== chapter && (chapter.exercise !== undefined || earlier.has(other));
  const isRead = (definition: Definition): boolean =>
    definition.chapter === chapter
      ? stepAfter(definition).line <= line
      : isBehind(definition.chapter);
  return {
    ...book,
    definitions: book.definitions.filter(isRead),
    copies: book.copies.filter((copy) => copy.chapter === chapter || isBehind(copy.chapter)),
    parts: book.parts.filter((part) => part <= chapter.part),
    lastPart: chapter.part,
    exercises: [],
    hasHoles: true,
  };
}
