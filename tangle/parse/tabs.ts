import type { Syntax } from "../model/book.js";

const TAB_STOP = 8;

/** How many columns text takes. noweb counts bytes, and we must to match it. */
export function widthOf(text: string, syntax: Syntax): number {
  return syntax === "noweb" ? Buffer.byteLength(text) : text.replace(/[\udc00-\udfff]/g, "").length;
}

/** White space as wide as the text. Tabs stay tabs, so that it lines up at any tab width. */
export function blankOut(text: string, syntax: Syntax): string {
  if (text === "") return text;
  return text.replace(/[^\t]+/g, (run) => " ".repeat(widthOf(run, syntax)));
}

export function expandTabs(line: string, syntax: Syntax): string {
  if (!line.includes("\t")) return line;
  const cells = line.split("\t");
  const last = cells.pop();
  const padded = cells.map(
    (cell) => cell + " ".repeat(TAB_STOP - (widthOf(cell, syntax) % TAB_STOP)),
  );
  return padded.join("") + last;
}
