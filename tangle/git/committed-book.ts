import { lstatSync } from "node:fs";
import { posix, resolve } from "node:path";
import { fail, throwIfAny, wrongCall } from "../base/fault.js";
import { SETTINGS_FILE } from "../parse/settings.js";
import { DEFAULT_FOLDER, relativePath } from "../read/find-chapters.js";
import type { Project } from "../read/load.js";
import { refuseWarningsIfStrict } from "../read/strict.js";
import { Attributes, isAttributesFile } from "./attributes.js";
import { findCommittedChapters } from "./committed-chapters.js";
import { type CheckOut, findSettings, readCommittedProject } from "./head.js";
import { faultsOfReach, noChapters } from "./out-of-reach.js";
import { fromTop, type Repository } from "./repository.js";
import type { StandIn } from "./stand-in.js";
import { Tree } from "./tree.js";

/** A book as a fresh checkout of one commit would have it. */
export interface CommittedBook {
  readonly repository: Repository;
  readonly tree: Tree;
  readonly project: Project;
  /** Its name in a signature: the project's folder from the top, and its first folder from there. */
  readonly name: string;
  /** Where its `book.yml` is or would be, from the project's folder. */
  readonly settingsPath: string;
  readonly attributes: Attributes;
  readonly checkOut: CheckOut;
}

export async function readCommittedBook(
  repository: Repository,
  commit: string,
  paths: readonly string[],
  standIn: StandIn,
): Promise<CommittedBook> {
  const { cwd, top } = repository;
  const tree = new Tree(top, commit);
  const given = paths.length > 0 ? paths : [DEFAULT_FOLDER];
  const named = given.map((path) => relativePath(cwd, resolve(cwd, path)));
  const found = findCommittedChapters(repository, tree, named);
  const isNowhere = (path: string): boolean =>
    found.outOfReach.includes(path) && !lstatSync(resolve(cwd, path), { throwIfNoEntry: false });
  const absent = paths.length > 0 ? named.find(isNowhere) : undefined;
  if (absent !== undefined) wrongCall(`no such file or folder: ${absent}`);
  throwIfAny(faultsOfReach(repository, tree, found.outOfReach, named));
  const folder =
    found.folders[0] ?? wrongCall("name the book's folder, so that a tag's book.yml has a place");

  const all = [...tree.entries.keys()];
  const attributes = new Attributes(standIn, tree.read(all.filter(isAttributesFile)), all);
  const checkOut: CheckOut = (path, stored, withLineEnds) => {
    const { filter, encoding, toCrlf } = attributes.of(path);
    const isConverted = filter || encoding || (toCrlf && withLineEnds);
    return isConverted ? attributes.checkOut(path, tree.entries.get(path)?.id ?? "") : stored;
  };
  const project = await readCommittedProject(repository, tree, found, checkOut);
  if (project.book.chapters.length === 0) fail(noChapters(repository, tree, given.join(", ")));
  refuseWarningsIfStrict(project, project.book.lastPart);
  const settingsPath =
    findSettings(repository, tree, found.folders) ?? posix.join(folder, SETTINGS_FILE);
  // The same chapters, tangled into another folder, are another book and may not move these tags.
  const name =
    folder === DEFAULT_FOLDER ? fromTop(repository, folder) : `${repository.prefix}./${folder}`;
  return { repository, tree, project, name, settingsPath, attributes, checkOut };
}
