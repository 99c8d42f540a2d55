import { formatPosition, TangleError, throwIfAny } from "../base/fault.js";
import { readChapters } from "../disk/snapshot.js";
import { transact } from "../disk/transaction.js";
import { editChapters } from "../edit/chapters.js";
import { faultsOfPart } from "../expand/part.js";
import { isOfHiddenTranscript } from "../lint/unread-lines.js";
import { readTranscript } from "../parse/transcripts.js";
import { planChapters } from "../plan/chapters.js";
import { count, reportError, say, warn } from "../terminal/report.js";
import { verifyParts } from "../verify/parts.js";
import { type BookOptions, openBook } from "./open-book.js";

export async function run(
  paths: readonly string[],
  options: BookOptions & { update?: boolean },
): Promise<void> {
  const { project } = await openBook(paths, options);
  const { cwd, book, settings } = project;
  // Part 0 is only the ground that part 1 starts from, unless the book has no other.
  const parts =
    options.part === undefined
      ? book.parts.filter((n) => n > 0 || n === book.lastPart)
      : [options.part];
  const faults = parts.flatMap((part) => faultsOfPart(book, part));
  const transcripts = book.chapters
    .filter((chapter) => parts.includes(chapter.part || book.lastPart))
    .map((chapter) => readTranscript(book, chapter, settings.transcripts, faults));
  throwIfAny(faults);

  const { commands, failures, warnings } = await verifyParts(project, parts, transcripts, say);
  warn(warnings);
  const mended = failures.filter(({ edit }) => options.update && edit);
  const edits = mended.flatMap(({ edit }) => edit ?? []);
  if (edits.length > 0) {
    await transact({ command: "tangle verify --update", cwd }, () => {
      const chapters = readChapters(project);
      return planChapters(editChapters(chapters, edits), chapters);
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
