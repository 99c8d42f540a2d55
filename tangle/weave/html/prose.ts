import type { Element, Root } from "hast";
import { h } from "hastscript";
import { SKIP, visit } from "unist-util-visit";
import { groupBy } from "../../base/group.js";
import { urlOf } from "../urls.js";
import type { Prose, Weaving } from "../weaving.js";
import { keepFlagsWhole } from "./flags.js";
import { showBlock, showCode } from "./listing.js";

/** Puts each listing in its place in the prose. An exercise's chunks are always folded away. */
export function showProse({ tree, listings, chapter, page }: Prose, weaving: Weaving): Root {
  const definitionsIn = groupBy(weaving.references.definitionsIn(chapter), ({ block }) => block);
  const folded = new Set<Element>();

  function dress(node: Element): Element | undefined {
    const { tagName, properties } = node;
    if (/^h[2-6]$/.test(tagName)) {
      const href = urlOf(page, String(properties.id));
      node.children.push(h("a.anchor", { href, ariaLabel: "Link to this section" }));
    }
    if (tagName === "table") properties.tabIndex = 0;
    if (tagName === "code") keepFlagsWhole(node);
    if (tagName === "details" && !properties.open) {
      visit(node, { tagName: "pre" }, (listing) => void folded.add(listing));
    }
    const listing = listings[Number(properties.dataListing)];
    if (!listing) return undefined;
    if (!("firstLine" in listing)) return showCode(listing, "", weaving);
    const definitions = definitionsIn.get(listing) ?? [];
    const block = h("div.block", showBlock(listing, definitions, weaving));
    const isInSight = chapter.exercise && definitions.length > 0 && !folded.has(node);
    return isInSight ? h("details.solution", h("summary", "A solution"), block) : block;
  }

  visit(tree, "element", (node, index = 0, parent) => {
    const replacement = dress(node);
    if (!replacement) return undefined;
    parent?.children.splice(index, 1, replacement);
    return SKIP;
  });
  return tree;
}
