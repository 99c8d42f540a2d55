import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { type Fault, TangleError, throwIfAny } from "../base/fault.js";
import { foldersAbove } from "../base/folders.js";
import { groupBy } from "../base/group.js";
import { sourcesOf } from "../expand/outputs.js";
import type { Project } from "../read/load.js";
import { Consulted } from "./consulted.js";
import { copiedFiles } from "./copies.js";
import { LinkedBooks } from "./linked-books.js";
import { Links } from "./links.js";
import { mathAssets } from "./markdown/math.js";
import { indexPage } from "./pages/book-index.js";
import { chapterPage } from "./pages/chapter.js";
import { filePage } from "./pages/file.js";
import { homePage } from "./pages/home.js";
import { layOutPage } from "./pages/layout.js";
import { filesPage } from "./pages/part.js";
import { PASSAGES, passagesOf, passagesScript, searchPage } from "./pages/search.js";
import { fileStepsPage } from "./pages/steps.js";
import { prepare } from "./prepare.js";
import { EXTRAS, HOME, INDEX, MANIFEST, partPage, SEARCH } from "./urls.js";
import { distinctVersions } from "./versions.js";
import type { Draft, Maker, Page, Site, Weaving } from "./weaving.js";

const STYLES = ["page.css", "prose.css", "code.css", "steps.css", "media.css"];
const SCRIPTS = ["book.js", "search.js"];

export interface Order {
  readonly consulted: Consulted;
  /** Makes a warning of each fault that spoils only its own place in a page, such as a dead link. */
  readonly isLenient: boolean;
}

/** Builds the whole site in memory. */
export async function weave(project: Project, isLenient = false) {
  const draft = await draftSite(project, { consulted: new Consulted(), isLenient });
  return { site: finish(draft), warnings: draft.warnings };
}

export function finish({ makers }: Draft): Site {
  return new Map([...makers].map(([path, make]) => [path, make()]));
}

export async function draftSite(project: Project, order: Order): Promise<Draft> {
  const weaving = await prepare(project);
  const { title, sourceOf } = weaving;
  const books = new LinkedBooks(project, order.consulted, async (linked, folder) =>
    build(await prepare(linked, { title, folder, sourceOf }), order),
  );
  const { makers, warnings } = await build(weaving, order, books);
  return { makers, warnings: [...warnings, ...books.warnings] };
}

async function build(weaving: Weaving, order: Order, books?: LinkedBooks): Promise<Draft> {
  const { project, articles, description } = weaving;
  const others = [...sourcesOf(project.book).map(({ path }) => path), "package.json"];
  for (const path of others) order.consulted.add(resolve(project.cwd, path));
  const allProse = description ? [description, ...articles] : articles;
  const links = new Links(weaving, order.consulted, books);
  const dead: Fault[] = [];
  for (const prose of allProse) await links.rewrite(prose, dead);
  const flaws = allProse.flatMap((prose) => prose.flaws);
  if (!order.isLenient) {
    if (project.settings.strict) throwIfAny([...flaws, ...dead]);
    if (dead.length > 0) throw new TangleError(dead, 1, flaws);
  }

  const files = [...listPages(weaving), ...listAssets(weaving, links), ...(books?.files ?? [])];
  refuseClashes([MANIFEST, ...files.map(([path]) => path)]);
  return { makers: new Map(files), warnings: [...flaws, ...dead] };
}

function listPages(weaving: Weaving): [string, Maker][] {
  const { articles, files, placements } = weaving;
  const chapters = articles.map((article) => {
    const make = once(() => {
      const page = chapterPage(article, weaving);
      const passages = passagesOf(page, article.chapter.exercise !== undefined);
      return { passages, html: layOutPage(page, weaving) };
    });
    return { path: article.page, make };
  });
  const page = (path: string, make: () => Page): [string, Maker] => [
    path,
    once(() => layOutPage(make(), weaving)),
  ];
  const histories = groupBy(distinctVersions(files), ({ file }) => file.path);
  return [
    ...chapters.map(({ path, make }): [string, Maker] => [path, () => make().html]),
    ...[...histories.values()].flatMap((history) =>
      history.map((version) => page(version.page, () => filePage(version, history, weaving))),
    ),
    ...[...placements.histories.values()].map((history) =>
      page(history.page, () => fileStepsPage(history, weaving)),
    ),
    ...[...files.keys()].map((part) => page(partPage(part), () => filesPage(part, weaving))),
    ...(chapters.some(({ path }) => path === HOME) ? [] : [page(HOME, () => homePage(weaving))]),
    page(INDEX, () => indexPage(histories, weaving)),
    page(SEARCH, searchPage),
    [PASSAGES, once(() => passagesScript(chapters.flatMap(({ make }) => make().passages)))],
  ];
}

function listAssets({ project, files, articles, description }: Weaving, links: Links) {
  const copies = [...files.keys()].flatMap((part) => [...copiedFiles(project.book, part).values()]);
  const assets: (readonly [string, string | Buffer])[] = [
    [`${EXTRAS}/book.css`, STYLES.map(readAsset).join("\n")],
    ...SCRIPTS.map((name) => [`${EXTRAS}/${name}`, readAsset(name)] as const),
    ...([description, ...articles].some((prose) => prose?.hasMath) ? mathAssets() : []),
    ...links.attachments,
    ...new Map(copies.map(({ download, bytes }) => [download, bytes])),
  ];
  return assets.map(([path, content]): [string, Maker] => [path, () => content]);
}

function refuseClashes(paths: readonly string[]): void {
  const byName = groupBy(paths, (path) => path.toLowerCase());
  const twins = [...byName.values()].flatMap((same) => same.slice(1));
  const folders = paths.flatMap(foldersAbove);
  const clashes = [
    ...twins.map((path) => `two files of the site would be ${path}`),
    ...folders
      .filter((folder) => byName.has(folder.toLowerCase()))
      .map((folder) => `a file and a folder of the site would both be ${folder}`),
  ];
  throwIfAny(clashes.map((clash) => ({ message: `${clash}; rename the one that is yours` })));
}

function once<Result extends object | string>(make: () => Result): () => Result {
  let result: Result | undefined;
  return () => {
    result ??= make();
    return result;
  };
}

function readAsset(name: string): string {
  // By way of the parent, so that the path also holds in the bundle, which is beside this folder.
  return readFileSync(join(import.meta.dirname, "../weave/assets", name), "utf8");
}
