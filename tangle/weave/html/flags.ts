import type { Element } from "hast";
import { h } from "hastscript";

// What is longer may not fit on a phone, and so must be able to break.
const LONGEST_UNBROKEN = 28;

/** Keeps a line from breaking at a hyphen in inline code, which would split `--flag` in two. */
export function keepFlagsWhole(code: Element): void {
  code.children = code.children.flatMap((child) => {
    if (child.type !== "text" || !child.value.includes("-")) return child;
    const words = child.value.split(/(\s+)/).map((word) => {
      if (!word.includes("-")) return word;
      return h(word.length > LONGEST_UNBROKEN ? "span.word.long" : "span.word", word);
    });
    return h("span", words).children;
  });
}
