// `tangle follow --exercise NAME`.
import { type Fault, fail, TangleError, throwIfAny } from "../base/fault.js";
import { pathsOf } from "../expand/outputs.js";
import { readTranscript } from "../parse/transcripts.js";
import { findExercise } from "../steps/find-step.js";
import { reportError, say, warn } from "../terminal/report.js";
import { FOLLOW_CALL, showAdvice } from "../terminal/show-advice.js";
import { listProjectFiles } from "../verify/project-files.js";
import { rehearse } from "../verify/rehearsal.js";
import { runTranscripts } from "../verify/transcript-run.js";
import { openWorkspace } from "../verify/workspace.js";
import { type BookOptions, openBook } from "./open-book.js";

export async function run(paths: readonly string[], options: BookOptions): Promise<void> {
  const { project } = await openBook(paths, options);
  const { book, settings } = project;
  const { name, chapter, book: solved } = findExercise(book, options.exercise ?? "");
  const faults: Fault[] = [];
  const transcript = readTranscript(book, chapter, settings.transcripts, faults);
  throwIfAny(faults);
  if (transcript.blocks.length === 0) {
    fail("this exercise has no transcript, so nothing can check it", chapter.exercise?.at);
  }

  // The book's own paths count even where git ignores them.
  const copied = [...new Set([...listProjectFiles(project), ...pathsOf(book), ...pathsOf(solved)])];
  const setting = { project, copied, part: chapter.part, workspace: openWorkspace() };
  const { failures, warnings } = await rehearse(
    { ...setting, label: undefined, announce: say },
    (stage) => runTranscripts([transcript], stage, { stopsAtFailure: true }),
  );
  warn(warnings);
  const [failure] = failures;
  if (failure) process.exitCode = reportError(new TangleError([failure.fault]));

  const siblings = book.exercises.filter((other) => other.chapter.part === chapter.part);
  const others = siblings.map((other) => other.name).filter((other) => other !== name);
  const onward = `${others.length > 0 ? `try another (${others.join(", ")}), or ` : ""}go on with the book`;
  say("");
  showAdvice({
    isOnTrack: !failure,
    status: failure ? `Exercise ${name} does not pass yet.` : `Exercise ${name} passes.`,
    notes: [],
    excerpts: [],
    next: failure
      ? `see the task in ${chapter.path}, and try ${FOLLOW_CALL} --exercise ${name} again`
      : `set this work aside; then ${onward}`,
  });
}
