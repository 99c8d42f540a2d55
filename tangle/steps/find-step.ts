import { wrongCall } from "../base/fault.js";
import { splitLines } from "../base/lines.js";
import { nearest } from "../base/suggest.js";
import type { Book, Chapter, Exercise } from "../model/book.js";
import type { Step } from "./step.js";

/** Reads `CHAPTER:LINE`, `CHAPTER#heading` or a whole `CHAPTER`. `pathOf` makes a path the book's. */
export async function findStep(
  book: Book,
  place: string,
  pathOf: (typed: string) => string,
): Promise<Step> {
  const chapterAt = (typed: string) => book.chapters.find(({ path }) => path === pathOf(typed));
  const whole = chapterAt(place);
  if (whole) return { chapter: whole, line: Infinity };

  const [, typed = place, line, heading] = /^(.*?)(?::(\d+)(?::\d+)?|#([^#]*))$/s.exec(place) ?? [];
  const chapter = chapterAt(typed);
  if (!chapter) {
    const guess = nearest(
      pathOf(typed),
      book.chapters.map(({ path }) => path),
    );
    const hint = guess ? `did you mean ${guess}?` : "give CHAPTER:LINE or CHAPTER#heading";
    wrongCall(`${typed} is not a chapter of the book; ${hint}`);
  }
  if (heading !== undefined) return { chapter, line: await endOfSection(chapter, heading) };
  const last = splitLines(chapter.text).length;
  if (Number(line) >= 1 && Number(line) <= last) return { chapter, line: Number(line) };
  return wrongCall(`${chapter.path} has no line ${line}; give one from 1 to ${last}`);
}

async function endOfSection(chapter: Chapter, heading: string): Promise<number> {
  const sections = (await import("../parse/headings.js")).sectionsOf(chapter);
  const wanted = heading.normalize("NFC").toLowerCase();
  const found = sections.find(({ id, title }) =>
    [id, encodeURIComponent(id.toWellFormed()), title].some(
      (name) => name.normalize("NFC").toLowerCase() === wanted,
    ),
  );
  if (found) return found.end;
  const ids = sections.map(({ id }) => `#${id}`);
  const guess = nearest(`#${heading}`, ids);
  const list = ids.length > 0 ? `it has ${ids.join(", ")}` : "it has none, so give a line";
  return wrongCall(
    `${chapter.path} has no heading #${heading}; ${guess ? `did you mean ${guess}?` : list}`,
  );
}

export function findExercise({ exercises }: Book, name: string): Exercise {
  const found = exercises.find((exercise) => exercise.name === name);
  if (found) return found;
  const names = exercises.map((exercise) => exercise.name);
  const guess = nearest(name, names);
  const list =
    names.length > 0
      ? `the exercises are ${names.join(", ")}`
      : 'a chapter becomes one with "exercise: NAME" beside its "part: N"';
  return wrongCall(`there is no exercise "${name}"; ${guess ? `did you mean ${guess}?` : list}`);
}
