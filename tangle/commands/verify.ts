import { formatPosition, TangleError, throwIfAny } from "../base/fault.js";
import { readChapters } from "../disk/snapshot.js";
import { transact } from "../disk/transaction.js";
import { editChapters } from "../edit/chapters.js";
import { faultsOfPart } from "../expand/part.js";
import { isOfHiddenTranscript } from "../lint/unread-lines.js";
import { readTranscript } from "../parse/transcripts.js";
import { planChapters } from "../plan/chapters.js";
import { findExercise } from "../steps/find-step.js";
import { count, reportError, say, warn } from "../terminal/report.js";
import { together } from "../verify/findings.js";
import { runSideBySide } from "../verify/side-by-side.js";
import { Trials } from "../verify/trials.js";
import { type BookOptions, openBook } from "./open-book.js";

export async function run(
  paths: readonly string[],
  options: BookOptions & { update?: boolean },
): Promise<void> {
  const { project } = await openBook(paths, options);
  const { cwd, book, settings } = project;
  // Part 0 is only the ground that part 1 starts from, unless the book has no other.
  const everyPart = book.parts.filter((n) => n > 0 || n === book.lastPart);
  const asked = options.exercise === undefined ? undefined : findExercise(book, options.exercise);
  const parts = asked ? [] : options.part === undefined ? everyPart : [options.part];
  const exercises = asked
    ? [asked]
    : book.exercises.filter(({ chapter }) => chapter.part === (options.part ?? chapter.part));
  const faults = [
    ...parts.flatMap((part) => faultsOfPart(book, part)),
    ...exercises.flatMap(({ book: solved }) => faultsOfPart(solved, solved.lastPart)),
  ];
  const chapters = [
    ...book.chapters.filter(
      ({ part, exercise }) => !exercise && parts.includes(part || book.lastPart),
    ),
    ...exercises.map(({ chapter }) => chapter),
  ];
  const transcripts = chapters.map((chapter) =>
    readTranscript(book, chapter, settings.transcripts, faults),
  );
  throwIfAny(faults);

  const trials = new Trials(project, transcripts);
  const all = [
    ...parts.map((part) => trials.ofPart(part)),
    ...exercises.map((one) => trials.ofExercise(one)),
  ];
  const { commands, failures, warnings } = together(await runSideBySide(all, say));
  warn(warnings);
  const mended = failures.filter(({ edit }) => options.update && edit);
  const edits = mended.flatMap(({ edit }) => edit ?? []);
  if (edits.length > 0) {
    await transact({ command: "tangle verify --update", cwd }, () => {
      const onDisk = readChapters(project);
      return planChapters(editChapters(onDisk, edits), onDisk);
    });
  }
  for (const { fault } of mended) say(`updated ${fault.at && formatPosition(fault.at)}`);
  const left = failures.filter((failure) => !mended.includes(failure)).map(({ fault }) => fault);
  if (left.length > 0) process.exitCode = reportError(new TangleError(left));
  const hidden = project.warnings
    .filter(isOfHiddenTranscript)
    .filter(({ at }) => transcripts.some(({ chapter }) => chapter.path === at?.file));
  const ignored = transcripts.reduce((sum, each) => sum + each.ignoredBlocks, hidden.length);
  say(
    `${count(commands, "command")} run, ${left.length} failed, ${count(ignored, "block")} ignored`,
  );
}
