import { existsSync } from "node:fs";
import { posix, resolve } from "node:path";
import { formatPosition, wrongCall } from "../base/fault.js";
import { readChapters, snapshotForStitch } from "../disk/snapshot.js";
import { transact } from "../disk/transaction.js";
import { sourcesOf } from "../expand/outputs.js";
import { listNewFiles } from "../git/work-tree.js";
import { type Book, type Chapter, positionIn } from "../model/book.js";
import { SETTINGS_FILE } from "../parse/settings.js";
import { planAdoption, planChapters } from "../plan/chapters.js";
import type { Wanted } from "../plan/snapshot.js";
import { DEFAULT_FOLDER, relativePath } from "../read/find-chapters.js";
import type { Project } from "../read/load.js";
import { findEdits } from "../stitch/find-edits.js";
import { stitchInto } from "../stitch/into.js";
import { count, say } from "../terminal/report.js";
import { openBook, select, wantedOf } from "./open-book.js";
import { openFolder } from "./open-folder.js";
import { type StitchOptions, sayWhatIsLeft, showChanges } from "./stitch.js";

const MOST_NAMES = 5;

export async function run(typed: readonly string[], options: StitchOptions & { into: string }) {
  const [into = "", ...paths] = [options.into, ...typed].map(
    (path) => relativePath(".", path) || ".",
  );
  if (!existsSync(into))
    wrongCall(`there is no chapter ${into}; create it, with "part: N" as its front matter`);
  // A path that holds the chapter names the book, as for any other command.
  const named = paths.filter((path) => path === "." || isWithin(into, path));
  const files = paths.filter((path) => !named.includes(path));
  const book = named.length > 0 ? named : [bookAround(into)];
  const { project } = await openBook(book, options);
  const chapter = project.book.chapters.find(({ path }) => path === into);
  if (chapter?.syntax !== "markdown")
    return wrongCall(`--into needs a Markdown chapter, and ${into} is not one`);

  const scope = { command: "tangle stitch --into", cwd: project.cwd, out: options.out };
  const makePlan = () => planInto(project, chapter, files, options);
  const { edits, added, known } = await (options.dryRun ? makePlan() : transact(scope, makePlan));
  sayWhatIsLeft(edits);
  // A book at the top shares its folder with the code, so its own files go by name.
  const own = [...project.book.chapters, ...sourcesOf(project.book)].map(({ path }) => path);
  sayWhatIsNew(options.out ?? ".", [...book, SETTINGS_FILE, ...own, ...files, ...known]);
  if (added.definitions.length === 0) return say("no file has edits to stitch");
  if (options.dryRun) showChanges(project.book, added.chapters);
  const verb = options.dryRun ? "would add" : "added";
  for (const one of added.definitions) {
    say(`${formatPosition(positionIn(one))}: ${verb} <<${one.name}>>${one.operator}`);
  }
  say(`${verb} ${count(added.definitions.length, "chunk")} to ${into}`);
}

/** Once committed, a file that the book does not have is in every tag, so it must not be forgotten. */
function sayWhatIsNew(out: string, known: readonly string[]): void {
  const paths = listNewFiles(out).map((path) => relativePath(".", resolve(out, path)));
  const others = paths.filter((path) => !known.some((one) => isWithin(path, one)));
  if (others.length === 0) return;
  const more = others.length > MOST_NAMES ? ` and ${others.length - MOST_NAMES} more` : "";
  const names = others.slice(0, MOST_NAMES).join(", ") + more;
  say(`new, and not in the book: ${names}; to stitch one, add its path to this command`);
}

function isWithin(path: string, place: string): boolean {
  return `${path}/`.startsWith(`${place}/`);
}

/** The nearest folder above a chapter that is a book's, or else its own. */
function bookAround(chapter: string): string {
  for (let folder = posix.dirname(chapter); ; folder = posix.dirname(folder)) {
    if (folder === DEFAULT_FOLDER || existsSync(posix.join(folder, SETTINGS_FILE))) return folder;
    if (folder === ".") return chapter.includes("/") ? posix.dirname(chapter) : chapter;
  }
}

async function planInto(
  project: Project,
  chapter: Chapter,
  files: readonly string[],
  options: StitchOptions,
) {
  const { out, wanted: onDisk, last } = await openFolder(project, options);
  const wanted = await withChapter(project, onDisk, chapter);
  const snapshot = await snapshotForStitch(out, wanted);
  const paths = files.map((file) => relativePath(resolve(out.given), file));
  const named = new Map(paths.map((path) => [path, out.look(path)]));
  const edits = findEdits(wanted, snapshot, { last, force: options.force, named: new Set(paths) });

  const chapters = readChapters(project);
  const shown = (path: string) => out.shown(path);
  const viewOf = async (book: Book) => (await select({ ...project, book }, wanted)).view;
  const search = { project, part: wanted.part, files: wanted.files, chapters, shown, viewOf };
  const added = await stitchInto(search, { chapter, wanted, edited: edits.edited, named });
  const known = wanted.outputs.map(({ path }) => relativePath(".", resolve(out.given, path)));
  if (added.chapters.size + added.files.length === 0) return { changes: [], edits, added, known };
  const plans = [
    planChapters(added.chapters, chapters),
    planAdoption(added.files, wanted, snapshot),
  ];
  const keep = added.chapters.size > 0 ? plans.flatMap((plan) => plan.keep) : [];
  return { changes: plans.flatMap((plan) => plan.changes), keep, edits, added, known };
}

/** Files from before the chapter are taken for its own part's. One that differs there is a conflict. */
async function withChapter(
  project: Project,
  onDisk: Wanted,
  { part, exercise }: Chapter,
): Promise<Wanted> {
  if (exercise) return wantedOf(project, { exercise: exercise.name });
  const hasChapter = onDisk.part >= part && (onDisk.exercise ?? onDisk.through) === undefined;
  return hasChapter ? onDisk : wantedOf(project, { part: Math.max(part, onDisk.part) });
}
