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
import { type Findings, together } from "../verify/findings.js";
import { InputProbe } from "../verify/input-probe.js";
import { runSideBySide, type Trial } from "../verify/side-by-side.js";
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
  const results = await runSideBySide(all, say);
  const { commands, failures, warnings } = together(
    options.update ? await spareTypedInput(all, results) : results,
  );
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

async function spareTypedInput(trials: readonly Trial[], results: readonly Findings[]) {
  const spared: Findings[] = [];
  for (const [index, findings] of results.entries()) {
    const probe = new InputProbe(findings.failures);
    const doubted = findings.failures.find(({ fault }) => probe.doubts(fault.at));
    if (doubted) {
      say(`${doubted.fault.at?.file} again, to see which commands read input`);
      await trials[index]?.(() => {}, probe);
    }
    spared.push({ ...findings, failures: findings.failures.map((one) => probe.spare(one)) });
  }
  return spared;
}
