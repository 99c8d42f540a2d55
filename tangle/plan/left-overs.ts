import { posix } from "node:path";
import type { OutputFolder } from "../disk/output-folder.js";
import { fingerprint, type State, type Written } from "../disk/state.js";
import type { OutputFile } from "../expand/part.js";
import { outputPath, whyBadPath } from "../expand/paths.js";
import type { Book } from "../model/book.js";
import type { Project } from "../read/load.js";
import type { Difference } from "./survey.js";

/**
 * Files on disk that were once this book's output and are not in this part. They are known from
 * the book's other parts, from the state, and, where the state cannot tell, from the book at HEAD.
 */
export async function findLeftOvers(
  project: Project,
  files: readonly OutputFile[],
  out: OutputFolder,
  state: State | undefined,
): Promise<Difference[]> {
  const current = new Set(files.map((file) => file.path));
  const lookAt = (paths: Iterable<string>): Difference[] =>
    [...new Set(paths)].flatMap((path) => {
      if (current.has(path) || whyBadPath(path)) return [];
      const destination = out.locate(path);
      const existing = out.fileAt(destination);
      return existing ? [{ kind: "left over", path, target: destination.target, existing }] : [];
    });

  const named = new Set(pathsOf(project.book));
  const isOurs = ownership(project, out);
  const remembered = [...(state?.files ?? [])].filter(([, written]) => isOurs(written));
  const found = lookAt([...named, ...remembered.map(([path]) => path)]);
  const isDoubtful = ({ path, existing }: Difference): boolean =>
    !named.has(path) &&
    !state?.files.get(path)?.fingerprints.includes(fingerprint(existing?.bytes ?? ""));
  const doubtful = found.filter(isDoubtful);
  if (!out.isInRepository() || (state && doubtful.length === 0)) return found;

  const { filesAtHead, projectAtHead } = await import("../git/head.js");
  const head = await projectAtHead(project);
  const namedAtHead = new Set(head ? pathsOf(head.book) : []);
  // A committed file that no book names has been taken over by hand, as on another branch.
  const committed = filesAtHead(
    out.root,
    doubtful.map(({ path }) => path),
  );
  const kept = found.filter(({ path }) => namedAtHead.has(path) || !committed.has(path));
  return lookAt([...kept.map(({ path }) => path), ...namedAtHead]);
}

/** Tells this book's files from those of another book that shares the output folder. */
export function ownership(project: Project, out: OutputFolder): (written: Written) => boolean {
  const chapters = new Set(project.book.chapters.map(({ path }) => out.pathToChapter(path)));
  const folders = project.folders.map((folder) =>
    posix.resolve(out.root, out.pathToChapter(folder)),
  );
  return ({ chapter }) =>
    chapters.has(chapter) ||
    folders.some(
      (folder) => !posix.relative(folder, posix.resolve(out.root, chapter)).startsWith("../"),
    );
}

function pathsOf(book: Book): string[] {
  return book.files.map(outputPath);
}
