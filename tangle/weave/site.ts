import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { type Fault, throwIfAny } from "../base/fault.js";
import { groupBy } from "../base/group.js";
import type { Project } from "../read/load.js";
import { readArticle } from "./article.js";
import { listContents } from "./contents.js";
import { CrossReference } from "./cross-reference.js";
import { languageOfPath, loadHighlighter } from "./highlight.js";
import { Links } from "./links.js";
import { indexPage } from "./pages/book-index.js";
import { chapterPage } from "./pages/chapter.js";
import { homePage } from "./pages/contents.js";
import { filePage } from "./pages/file.js";
import { layOutPage } from "./pages/layout.js";
import { filesPage } from "./pages/part.js";
import { PASSAGES, passagesOf, passagesScript, searchPage } from "./pages/search.js";
import { EXTRAS, HOME, MANIFEST } from "./urls.js";
import { distinctVersions, listVersions } from "./versions.js";
import type { Page, Weaving } from "./weaving.js";

/** Each file of a site, by its path. */
export type Site = ReadonlyMap<string, string | Buffer>;

const STYLES = ["page.css", "prose.css", "code.css", "media.css"];
const SCRIPTS = ["book.js", "search.js"];

/** Builds the site in memory. `consulted` gains the files, other than chapters, that it depends on. */
export async function weave(project: Project, consulted = new Set<string>()): Promise<Site> {
  const weaving = await prepare(project);
  const { articles, files } = weaving;
  const faults: Fault[] = [];
  const links = new Links(weaving, consulted);
  for (const article of articles) links.rewrite(article, faults);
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

  const definitionsIn = groupBy(project.book.definitions, ({ block }) => block);
  const passages = articles.flatMap((article) => {
    const page = chapterPage(article, definitionsIn, weaving);
    addPage(page);
    return passagesOf(page);
  });
  const histories = groupBy(distinctVersions(files), ({ file }) => file.path);
  for (const history of histories.values()) {
    for (const version of history) addPage(filePage(version, history, weaving));
  }
  for (const part of files.keys()) addPage(filesPage(part, weaving));
  if (!site.has(HOME)) addPage(homePage(weaving));
  addPage(indexPage(histories, weaving));
  addPage(searchPage());
  add(PASSAGES, passagesScript(passages));
  add(`${EXTRAS}/book.css`, STYLES.map(readAsset).join("\n"));
  for (const name of SCRIPTS) add(`${EXTRAS}/${name}`, readAsset(name));
  for (const [path, bytes] of links.attachments) add(path, bytes);
  throwIfAny(faults);
  return site;
}

function readAsset(name: string): string {
  // By way of the parent, so that the path also holds in the bundle, which is beside this folder.
  return readFileSync(join(import.meta.dirname, "../weave/assets", name), "utf8");
}

async function prepare(project: Project): Promise<Weaving> {
  const { book, settings, cwd } = project;
  const files = listVersions(book);
  const articles = listContents(project).map(readArticle);
  const highlight = await loadHighlighter([
    ...book.chapters.flatMap(({ blocks }) => blocks.map(({ fence }) => fence?.info[0] ?? "")),
    ...distinctVersions(files).map(({ file }) => languageOfPath(file.path)),
  ]);
  const title = String(settings.title ?? basename(cwd));
  const references = new CrossReference(book, articles, files);
  return { project, title, articles, files, references, highlight };
}
