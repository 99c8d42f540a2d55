// Which of a commit's files stay in the tags, and where the book's own files go.
import { posix } from "node:path";
import { fail } from "../base/fault.js";
import { foldersAbove } from "../base/folders.js";
import { type Output, pathsOf, sourcesOf } from "../expand/outputs.js";
import { excluder } from "../read/exclude.js";
import { isChapterPath } from "../read/find-chapters.js";
import type { CommittedBook } from "./committed-book.js";
import { fromTop } from "./repository.js";
import { MODE } from "./tree.js";

/** Its paths start from the top of the repository. */
export class Layout {
  readonly kept = new Set<string>();
  readonly dropped: string[] = [];
  readonly settings: string;
  /** Each output's place, by its path in the project. */
  readonly places = new Map<string, string>();
  private readonly keptFolders = new Set<string>();

  constructor(private readonly source: CommittedBook) {
    const { repository, tree, project, settingsPath } = source;
    const { book, settings } = project;
    const follow = (path: string) => tree.follow(fromTop(repository, path));
    for (const path of pathsOf(book)) {
      const { real } = follow(posix.dirname(path));
      if (real) this.places.set(path, posix.join(real, posix.basename(path)));
    }
    this.settings = follow(settingsPath).real ?? settingsPath;

    const read = [...book.chapters, ...sourcesOf(book)];
    const essential = new Set([
      ...[settingsPath, ...read.map(({ path }) => path)]
        .map(follow)
        .flatMap(({ real = "", links }) => [real, ...links]),
      ...[...this.places.keys()].flatMap((path) => follow(posix.dirname(path)).links),
    ]);
    const matches = excluder(settings.exclude);
    const isExcluded = (path: string): boolean =>
      path.startsWith(repository.prefix) && matches(path.slice(repository.prefix.length));
    const tangled = new Set(this.places.values());
    for (const path of tree.entries.keys()) {
      if (tangled.has(path) || (isExcluded(path) && !essential.has(path))) this.dropped.push(path);
      else this.kept.add(path);
    }
    for (const path of this.kept) for (const up of foldersAbove(path)) this.keptFolders.add(up);
  }

  /** Fails if a tag cannot have the file. */
  placeOf({ path, at, label }: Output): string {
    const place = this.places.get(path);
    const why = place === undefined ? this.whyNoPlace(path) : this.whyTaken(path, place);
    return place !== undefined && !why ? place : fail(`bad path ${label}: ${why}`, at);
  }

  private whyNoPlace(path: string): string {
    const { repository, tree } = this.source;
    const { submodule } = tree.follow(fromTop(repository, path));
    return submodule
      ? `a tag cannot hold a file inside the submodule ${submodule}`
      : "a symbolic link leads it out of the repository";
  }

  private whyTaken(path: string, place: string): string | undefined {
    const { project, tree } = this.source;
    const isChapter = (folder: string) => isChapterPath(posix.relative(`/${folder}`, `/${path}`));
    if (place === this.settings || project.folders.some(isChapter))
      return "it is a chapter or the book's settings";
    if (tree.entries.get(place)?.mode === MODE.submodule) return "HEAD has a submodule there";
    if (this.keptFolders.has(place)) return "HEAD has a folder there";
    const blocker = foldersAbove(place).find((folder) => this.kept.has(folder));
    return blocker && `${blocker} is a file, not a folder`;
  }
}
