import type { Element } from "hast";
import { h } from "hastscript";
import { compareLists, type Stretch } from "../../base/diff.js";
import { type Content, codeBox } from "./code.js";

/** One side of a diff: its lines as text, and a way to show each. */
export interface Side {
  readonly lines: readonly string[];
  show(index: number): Content[];
}

export interface Diff {
  readonly added: number;
  readonly removed: number;
  readonly element: Element;
}

/** Old lines struck and new ones shaded, with `context` unchanged lines on each side of them. */
export function showDiff(before: Side, after: Side, context = Infinity): Diff {
  const stretches = compareLists(before.lines, after.lines);
  const rows = (tag: string, side: Side, start: number, end: number): Element[] =>
    Array.from({ length: end - start }, (_, n) => h(`${tag}.row`, h("code", side.show(start + n))));
  const unchanged = ({ to, toEnd }: Stretch, index: number): Element[] => {
    const head = index === 0 ? to : to + context;
    const tail = index === stretches.length - 1 ? toEnd : toEnd - context;
    if (tail - head <= 1) return rows("div", after, to, toEnd);
    const gap = h("div.row.gap", `${tail - head} unchanged lines`);
    return [...rows("div", after, to, head), gap, ...rows("div", after, tail, toEnd)];
  };
  const all = stretches.flatMap((stretch, index) => {
    const { same, from, fromEnd, to, toEnd } = stretch;
    if (same) return unchanged(stretch, index);
    return [...rows("del", before, from, fromEnd), ...rows("ins", after, to, toEnd)];
  });
  const count = (tag: string): number => all.filter(({ tagName }) => tagName === tag).length;
  return { added: count("ins"), removed: count("del"), element: codeBox(all) };
}

export function showCounts({ added, removed }: Diff): Element {
  return h("span.counts", h("span.more", `+${added}`), " ", h("span.fewer", `−${removed}`));
}
