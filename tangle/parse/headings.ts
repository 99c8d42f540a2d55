import GithubSlugger from "github-slugger";
import type { Nodes } from "mdast";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { visit } from "unist-util-visit";
import type { Chapter } from "../model/book.js";
import { remarkBareChunks } from "./bare-chunks.js";
import { markdownBody } from "./remark.js";

export interface Section {
  readonly title: string;
  /** Its anchor, as GitHub makes it. */
  readonly id: string;
  readonly line: number;
  /** Its last line, subsections included. */
  readonly end: number;
}

export function sectionsOf({ syntax, text, frontMatterLength }: Chapter): Section[] {
  if (syntax !== "markdown") return [];
  const parser = unified().use(remarkParse).use(remarkBareChunks);
  const headings: { title: string; depth: number; line: number }[] = [];
  visit(parser.parse(markdownBody(text, frontMatterLength)), "heading", (node) => {
    const line = node.position?.start.line ?? 1;
    headings.push({ title: textOf(node).trim(), depth: node.depth, line });
  });
  const slugger = new GithubSlugger();
  return headings.map(({ title, depth, line }) => {
    const next = headings.find((other) => other.line > line && other.depth <= depth);
    return { title, id: slugger.slug(title), line, end: (next?.line ?? Infinity) - 1 };
  });
}

function textOf(node: Nodes): string {
  if ("children" in node) return node.children.map(textOf).join("");
  return node.type === "text" || node.type === "inlineCode" ? node.value : "";
}
