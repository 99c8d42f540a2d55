import { h } from "hastscript";
import { groupBy } from "../../base/group.js";
import { compareNaturally } from "../../base/natural-order.js";
import { roleOf } from "../html/chunk.js";
import { chunkName, separated } from "../html/code.js";
import { INDEX, partPage, urlOf } from "../urls.js";
import type { FileVersion } from "../versions.js";
import type { Page, Weaving } from "../weaving.js";
import { showVersionLink } from "./file.js";

export function indexPage(
  histories: ReadonlyMap<string, readonly FileVersion[]>,
  weaving: Weaving,
): Page {
  const { references, articles, files, project } = weaving;
  const hasParts = project.book.lastPart > 0;
  const titles = new Map(articles.map(({ chapter, title }) => [chapter.path, title]));
  const sorted = <Value>(map: ReadonlyMap<string, Value>): [string, Value][] =>
    [...map].sort(([a], [b]) => compareNaturally(a, b));

  const fileItems = sorted(histories).flatMap(([path, history]) => [
    h("dt", h("a", { href: urlOf(history.at(-1)?.page ?? "") }, h("code", path))),
    h("dd", hasParts ? separated(history.map(showVersionLink)) : []),
  ]);
  const chunkItems = sorted(references.byName).flatMap(([name, definitions]) => {
    const places = [...groupBy(definitions, ({ chapter }) => chapter.path)].map(
      ([path, inChapter]) => {
        const links = inChapter.map((definition) =>
          h("a", { href: references.urlOf(definition) }, roleOf(definition, weaving)),
        );
        return h("span", separated(links), ` in ${titles.get(path)}`);
      },
    );
    return [h("dt", h("code", chunkName(name))), h("dd", separated(places, "; "))];
  });
  const parts = [...files.keys()].map((part) =>
    h("a", { href: urlOf(partPage(part)) }, `part ${part}`),
  );
  const body = h(
    null,
    h("h1", "Index"),
    h(
      "p",
      h("a", { href: "#files" }, "Files"),
      " and ",
      h("a", { href: "#chunks" }, "chunks"),
      ".",
    ),
    h("h2#files", "Files"),
    hasParts ? h("p", "All the files at ", separated(parts), ".") : undefined,
    h("dl.index", fileItems),
    h("h2#chunks", "Chunks"),
    h("dl.index", chunkItems),
  );
  return { path: INDEX, title: "Index", body };
}
