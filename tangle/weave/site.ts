import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Fault, throwIfAny } from "../base/fault.js";
import { groupBy } from "../base/group.js";
import type { Project } from "../read/load.js";
import { copiedFiles } from "./copies.js";
import { LinkedBooks } from "./linked-books.js";
import { Links } from "./links.js";
import { indexPage } from "./pages/book-index.js";
import { chapterPage } from "./pages/chapter.js";
import { filePage } from "./pages/file.js";
import { homePage } from "./pages/home.js";
import { layOutPage } from "./pages/layout.js";
import { filesPage } from "./pages/part.js";
import { PASSAGES, passagesOf, passagesScript, searchPage } from "./pages/search.js";
import { fileStepsPage } from "./pages/steps.js";
import { prepare } from "./prepare.js";
import { EXTRAS, HOME, MANIFEST } from "./urls.js";
import { distinctVersions } from "./versions.js";
import type { Page, Site, Weaving } from "./weaving.js";

const STYLES = ["page.css", "prose.css", "code.css", "steps.css", "media.css"];
const SCRIPTS = ["book.js", "search.js"];

/** Builds the site in memory. `consulted` gains the files, other than chapters, that it depends on. */
export async function weave(
  project: Project,
  consulted = new Set<string>(),
): Promise<{ site: Site; warnings: readonly Fault[] }> {
  const weaving = await prepare(project);
  const { title, sourceOf } = weaving;
  const books = new LinkedBooks(project, consulted, async (linked, folder) =>
    build(await prepare(linked, { title, folder, sourceOf }), consulted),
  );
  return { site: await build(weaving, consulted, books), warnings: books.warnings };
}

async function build(weaving: Weaving, consulted: Set<string>, books?: LinkedBooks): Promise<Site> {
  const { project, articles, description, files, placements } = weaving;
  const faults: Fault[] = [];
  const links = new Links(weaving, consulted, books);
  if (description) await links.rewrite(description, faults);
  for (const article of articles) await links.rewrite(article, faults);
  throwIfAny(faults);

  const site = new Map<string, string | Buffer>();
  const taken = new Set([MANIFEST]);
  const add = (path: string, content: string | Buffer): void => {
    const message = `two files of the site would be ${path}; rename the one that is yours`;
    if (taken.has(path.toLowerCase())) faults.push({ message });
    taken.add(path.toLowerCase());
    site.set(path, content);
  };
  const addPage = (page: Page): void => add(page.path, layOutPage(page, weaving));

  const passages = articles.flatMap((article) => {
    const page = chapterPage(article, weaving);
    addPage(page);
    return passagesOf(page, article.chapter.exercise !== undefined);
  });
  const histories = groupBy(distinctVersions(files), ({ file }) => file.path);
  for (const history of histories.values()) {
    for (const version of history) addPage(filePage(version, history, weaving));
  }
  for (const history of placements.histories.values()) addPage(fileStepsPage(history, weaving));
  for (const part of files.keys()) addPage(filesPage(part, weaving));
  if (!site.has(HOME)) addPage(homePage(weaving));
  addPage(indexPage(histories, weaving));
  addPage(searchPage());
  add(PASSAGES, passagesScript(passages));
  add(`${EXTRAS}/book.css`, STYLES.map(readAsset).join("\n"));
  for (const name of SCRIPTS) add(`${EXTRAS}/${name}`, readAsset(name));
  const copies = [...files.keys()].flatMap((part) => [...copiedFiles(project.book, part).values()]);
  const downloads = new Map(copies.map(({ download, bytes }) => [download, bytes]));
  for (const [path, content] of [...links.attachments, ...downloads, ...(books?.files ?? [])]) {
    add(path, content);
  }
  throwIfAny(faults);
  return site;
}

function readAsset(name: string): string {
  // By way of the parent, so that the path also holds in the bundle, which is beside this folder.
  return readFileSync(join(import.meta.dirname, "../weave/assets", name), "utf8");
}
