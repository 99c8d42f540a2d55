import type { Element } from "hast";
import { h } from "hastscript";
import { urlOf } from "../urls.js";
import type { Article, Weaving } from "../weaving.js";

/** The chapters under their folders' names, with the sections of those that are open. */
export function showContents(
  { articles }: Weaving,
  isOpen: (article: Article) => boolean,
  current?: string,
): Element {
  const items = articles.flatMap((article, index) => {
    const { page, title, group, headings, chapter } = article;
    const sections = (isOpen(article) && !chapter.exercise ? headings : [])
      .filter(({ depth }) => depth === 2)
      .map(({ id, text }) => h("li", h("a", { href: urlOf(page, id) }, text)));
    const item = h(
      chapter.exercise ? "li.exercise" : "li",
      h("a", { href: urlOf(page), ariaCurrent: page === current ? "page" : undefined }, title),
      sections.length > 0 ? h("ul", sections) : undefined,
    );
    return group && group !== articles[index - 1]?.group ? [h("li.group", group), item] : [item];
  });
  return h("ul.contents", items);
}
