import { resolve } from "node:path";
import { outputsOf } from "../expand/outputs.js";
import { tanglePart } from "../expand/part.js";
import type { Book } from "../model/book.js";
import type { Wanted } from "../plan/snapshot.js";
import type { Selection } from "../plan/state.js";
import { expectChunks } from "../read/expect-chunks.js";
import { relativePath } from "../read/find-chapters.js";
import { choosePart, loadProject, type Project } from "../read/load.js";
import { refuseWarningsIfStrict } from "../read/strict.js";
import { findExercise, findStep } from "../steps/find-step.js";
import { bookAt } from "../steps/step.js";
import { warn } from "../terminal/report.js";

/** What most commands are told on the command line. */
export interface BookOptions extends Selection {
  readonly out?: string;
  readonly expandTabs?: boolean;
  /** Set by a command that has nothing to do in a book with no chunks. */
  readonly needsChunks?: boolean;
}

export async function openBook(
  paths: readonly string[],
  options: BookOptions,
): Promise<{ project: Project; part: number }> {
  const loaded = await loadProject(process.cwd(), paths, options.expandTabs);
  const project = options.needsChunks ? expectChunks(loaded) : loaded;
  if (!project.settings.strict) warn(project.warnings);
  const part = choosePart(project, options.part);
  refuseWarningsIfStrict(project, part);
  return { project, part };
}

/** The book that a step, an exercise or a part is tangled from, and the part to take of it. */
export async function select(
  project: Project,
  { through, exercise, part }: Selection,
): Promise<{ view: Book; part: number }> {
  const { book, cwd } = project;
  if (through === undefined && exercise === undefined)
    return { view: book, part: choosePart(project, part) };
  const pathOf = (typed: string) => relativePath(cwd, resolve(cwd, typed));
  const view =
    through === undefined
      ? findExercise(book, exercise ?? "").book
      : bookAt(book, await findStep(book, through, pathOf));
  return { view, part: view.lastPart };
}

export async function wantedOf(project: Project, selection: Selection): Promise<Wanted> {
  const { view, part } = await select(project, selection);
  const files = tanglePart(view, part);
  const { through, exercise } = selection;
  const { book, settings } = project;
  return {
    book,
    part,
    through,
    exercise,
    files,
    outputs: outputsOf(view, part, files),
    pinned: settings.part,
  };
}
