import type { Element, Root } from "hast";
import { h } from "hastscript";
import type { Token } from "../highlight.js";

export type Content = Element | Root | string | undefined;

export function showTokens(tokens: readonly Token[] = []): Content[] {
  return tokens.map(({ text, kind }) => (kind ? h("span", { class: kind }, text) : text));
}

/** The tokens between two offsets of their line, cut to fit. */
export function sliceTokens(tokens: readonly Token[], start: number, end: number): Token[] {
  let offset = 0;
  return tokens.flatMap(({ text, kind }) => {
    const kept = text.slice(Math.max(0, start - offset), Math.max(0, end - offset));
    offset += text.length;
    return kept ? [{ text: kept, kind }] : [];
  });
}

/** Rows of code that scroll sideways, also by keyboard. */
export function codeBox(rows: Content[]): Element {
  return h("div.code", { tabIndex: 0 }, h("div.rows", rows));
}

export function chunkName(name: string): string {
  return `<<${name}>>`;
}

export function separated(items: readonly Content[], separator = ", "): Content[] {
  return items.flatMap((item, index) => (index > 0 ? [separator, item] : [item]));
}
