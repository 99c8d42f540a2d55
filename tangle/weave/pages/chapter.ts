import type { Element } from "hast";
import { h } from "hastscript";
import { SKIP, visit } from "unist-util-visit";
import type { Block, Definition } from "../../model/book.js";
import { showBlock, showCode } from "../html/listing.js";
import { HOME, urlOf } from "../urls.js";
import type { Article, Page, Weaving } from "../weaving.js";
import { showContents } from "./contents.js";
import { showPartEnd } from "./part.js";

export function chapterPage(
  article: Article,
  definitionsIn: ReadonlyMap<Block, readonly Definition[]>,
  weaving: Weaving,
): Page {
  const { tree, listings, chapter, page, title } = article;
  visit(tree, "element", (node, index = 0, parent) => {
    const replacement = dress(node);
    if (!replacement) return undefined;
    parent?.children.splice(index, 1, replacement);
    return SKIP;
  });

  function dress(node: Element): Element | undefined {
    if (/^h[2-6]$/.test(node.tagName)) {
      const href = urlOf(page, String(node.properties.id));
      node.children.push(h("a.anchor", { href, ariaLabel: "Link to this section" }));
    }
    if (node.tagName === "table") node.properties.tabIndex = 0;
    const listing = listings[Number(node.properties.dataListing)];
    if (!listing) return undefined;
    if (!("firstLine" in listing)) return showCode(listing, "", weaving);
    return h("div.block", showBlock(listing, definitionsIn.get(listing) ?? [], weaving));
  }

  const { articles } = weaving;
  const position = articles.indexOf(article);
  const isEnd = articles.findLast((other) => other.chapter.part === chapter.part) === article;
  const body = h(
    null,
    tree,
    isEnd && chapter.part > 0 ? showPartEnd(chapter.part, weaving) : undefined,
    page === HOME ? [h("h2", "Contents"), showContents(weaving, () => true)] : undefined,
    h(
      "nav.pager",
      { ariaLabel: "Previous and next" },
      showNeighbour(articles[position - 1], "prev", "Previous"),
      showNeighbour(articles[position + 1], "next", "Next"),
    ),
  );
  return { path: page, title, body };
}

function showNeighbour(article: Article | undefined, rel: string, label: string) {
  return (
    article && h("a", { rel, href: urlOf(article.page) }, h("small", label), " ", article.title)
  );
}
