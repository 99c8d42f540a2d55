import type { Root } from "mdast";
import { defaultSchema, type Options } from "rehype-sanitize";
import { visit } from "unist-util-visit";

/** What GitHub lets through, apart from the one element that could load from outside unseen. */
export const ALLOWED: Options = {
  ...defaultSchema,
  clobberPrefix: "",
  tagNames: defaultSchema.tagNames?.filter((name) => name !== "source"),
  attributes: { ...defaultSchema.attributes, pre: ["dataListing"] },
  protocols: { ...defaultSchema.protocols, src: ["http", "https", "data"] },
};

/** To Markdown, `Promise<string>` and `<<name>>` hold tags. The reader must still see them. */
export function keepTextAsText(tree: Root, markdown: string): void {
  visit(tree, (node, index = 0, parent) => {
    if (!parent || (node.type !== "html" && node.type !== "link")) return;
    const { start, end } = node.position ?? {};
    const value = node.type === "html" ? node.value : markdown.slice(start?.offset, end?.offset);
    const isChunkName = value.startsWith("<") && markdown[(start?.offset ?? 0) - 1] === "<";
    if (!isChunkName && (node.type === "link" || hasOnlyAllowedTags(value))) return;
    const text = { type: "text", value } as const;
    const isBlock = ["root", "blockquote", "listItem"].includes(parent.type);
    parent.children[index] = isBlock ? { type: "paragraph", children: [text] } : text;
  });
}

function hasOnlyAllowedTags(html: string): boolean {
  const tags = html.replace(/<!--.*?(-->|$)/gs, "").matchAll(/<\/?([a-z][^\s/>]*)/gi);
  return [...tags].every(([, name = ""]) => ALLOWED.tagNames?.includes(name.toLowerCase()));
}
