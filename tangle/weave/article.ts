import { posix } from "node:path";
import GithubSlugger from "github-slugger";
import type { Element, Root } from "hast";
import { toString as textOf } from "hast-util-to-string";
import { h } from "hastscript";
import type { Code } from "mdast";
import rehypeRaw from "rehype-raw";
import rehypeSanitize from "rehype-sanitize";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import remarkRehype from "remark-rehype";
import { unified } from "unified";
import { visit } from "unist-util-visit";
import { fail } from "../base/fault.js";
import type { Chapter } from "../model/book.js";
import { remarkBareChunks } from "../parse/bare-chunks.js";
import { parseChapter } from "../parse/chapter.js";
import { markdownBody } from "../parse/remark.js";
import type { Project } from "../read/load.js";
import type { Entry } from "./contents.js";
import { ALLOWED, keepTextAsText } from "./raw-html.js";
import { HOME } from "./urls.js";
import type { Article, Heading, Listing, Prose } from "./weaving.js";

export function readArticle(entry: Entry): Article {
  const { tree, listings } = readChapter(entry.chapter);
  const name = posix.basename(entry.page, ".html");
  if (!hasTitle(tree)) tree.children.unshift(h("h1", name));
  const { headings, ids } = nameHeadings(tree, entry.chapter.exercise !== undefined);
  const title = headings.find(({ depth }) => depth === 1)?.text || name;
  return { ...entry, title, tree, headings, ids, listings };
}

/** The `description` of `book.yml`, whose links start from that file's folder. */
export async function readDescription({ settings }: Project): Promise<Prose | undefined> {
  const [text, at] = [settings.description, settings.positionOf("description")];
  if (text === undefined || !at) return undefined;
  const source = { path: at.file, text, syntax: "markdown" } as const;
  const { chapter } = await parseChapter(source, { faults: [], warnings: [] });
  const { tree, listings } = readChapter(chapter);
  return { chapter, page: HOME, tree, listings, ids: nameHeadings(tree, false).ids, at };
}

function readChapter(chapter: Chapter): { tree: Root; listings: Listing[] } {
  const listings: Listing[] = [];
  const hold = (listing: Listing): Element =>
    h("pre", { dataListing: String(listings.push(listing) - 1) });
  const tree = chapter.syntax === "markdown" ? toHtml(chapter, hold) : h();
  // A chunk that the prose did not place, as in a noweb file or an unused footnote, is still shown.
  const placed = new Set(listings);
  for (const block of chapter.blocks) if (!placed.has(block)) tree.children.push(hold(block));
  return { tree, listings };
}

function toHtml(chapter: Chapter, hold: (listing: Listing) => Element): Root {
  const markdown = markdownBody(chapter.text, chapter.frontMatterLength);
  const blocks = new Map(
    chapter.blocks.map((block) => [block.firstLine - (block.fence ? 1 : 0), block]),
  );
  const code = (_: unknown, { position, value }: Code): Element =>
    hold(blocks.get(position?.start.line ?? 0) ?? value.split("\n"));
  const processor = unified()
    .use(remarkParse)
    .use(remarkBareChunks)
    .use(remarkGfm)
    .use(remarkRehype, { allowDangerousHtml: true, handlers: { code } })
    .use(rehypeRaw)
    .use(rehypeSanitize, ALLOWED);
  try {
    const tree = processor.parse(markdown);
    keepTextAsText(tree, markdown);
    return processor.runSync(tree, markdown);
  } catch (error) {
    if (error instanceof RangeError) fail("the text is nested too deeply", { file: chapter.path });
    throw error;
  }
}

function hasTitle(tree: Root): boolean {
  let found = false;
  visit(tree, "element", ({ tagName }) => {
    found ||= tagName === "h1";
  });
  return found;
}

/** Gives each heading the id that GitHub gives it, so that links work in both places. */
function nameHeadings(tree: Root, isExercise: boolean): { headings: Heading[]; ids: Set<string> } {
  const slugger = new GithubSlugger();
  const [headings, ids] = [[] as Heading[], new Set<string>()];
  // The contents would show a heading of the solution.
  const secret = new Set<Element>();
  visit(tree, "element", (node) => {
    const { properties, tagName } = node;
    if (isExercise && tagName === "details") visit(node, "element", (one) => void secret.add(one));
    if (/^h[1-6]$/.test(tagName)) {
      const text = textOf(node).trim();
      properties.id ??= slugger.slug(text) || slugger.slug("section");
      if (!secret.has(node))
        headings.push({ depth: Number(tagName[1]), id: String(properties.id), text });
    }
    for (const id of [properties.id, properties.name]) if (id) ids.add(String(id));
  });
  return { headings, ids };
}
