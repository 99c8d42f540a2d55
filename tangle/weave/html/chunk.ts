import type { Element } from "hast";
import { h } from "hastscript";
import type { Piece } from "../../model.js";
import { urlOf } from "../urls.js";
import type { Weaving } from "../weaving.js";
import { showLines, showRows, textOfLine } from "./chunk-lines.js";
import { type Content, chunkName, codeBox, separated } from "./code.js";
import { type Side, showCounts, showDiff } from "./diff.js";

const MOST_LISTED = 8;
const SIGNS = { starts: "=", extends: "+=", replaces: ":=" };

export function roleOf(piece: Piece, { references }: Weaving): keyof typeof SIGNS {
  if (references.byName.get(piece.name)?.[0] === piece) return "starts";
  return piece.operator === ":=" ? "replaces" : "extends";
}

export function showChunk(piece: Piece, weaving: Weaving): Element {
  const { references } = weaving;
  const role = roleOf(piece, weaving);
  const rows = showRows(piece, references.partOf(piece), weaving);
  const files = references
    .filesOf(piece)
    .map(({ file, page }) => h("a", { href: urlOf(page) }, file.path));
  return h(
    "figure.chunk",
    { id: references.idOf(piece) },
    h(
      "figcaption",
      h("a.name", { href: references.urlOf(piece) }, chunkName(piece.name), SIGNS[role]),
      " ",
      h("span.role", { class: role }, role),
      " ",
      h("span.lands", files.length > 0 ? ["in ", ...listed(files)] : "in no file"),
    ),
    role === "replaces" ? showReplacement(piece, weaving) : undefined,
    codeBox(rows.length > 0 ? rows : [h("div.row.gap", "nothing")]),
    showTies(piece, weaving),
  );
}

function showReplacement(piece: Piece, weaving: Weaving): Element {
  const { references } = weaving;
  const sideOf = (pieces: readonly Piece[]): Side => {
    const shown = pieces.flatMap((one) => showLines(one, references.partOf(one), weaving));
    const lines = pieces.flatMap((one) => one.lines.map((line) => textOfLine(line)));
    return { lines, show: (index) => shown[index] ?? [] };
  };
  const diff = showDiff(sideOf(references.replacedBy(piece)), sideOf([piece]));
  return h(
    "details.diff",
    h("summary", "Compare with what it replaces ", showCounts(diff)),
    diff.element,
  );
}

function showTies(piece: Piece, { references }: Weaving): Content {
  const siblings = references.byName.get(piece.name) ?? [];
  const neighbour = (step: number, label: string): Element[] => {
    const other = siblings[siblings.indexOf(piece) + step];
    const where = other?.part === piece.part ? "" : other?.part ? ` (part ${other.part})` : "";
    return other ? [h("a", { href: references.urlOf(other) }, label, where)] : [];
  };
  const users = references
    .usersOf(piece)
    .map((user) => h("a", { href: references.urlOf(user) }, chunkName(user.name)));
  const ties = [
    ...(users.length > 0 ? [h("span", "used in ", listed(users))] : []),
    ...neighbour(-1, "previous piece"),
    ...neighbour(1, "next piece"),
  ];
  return ties.length > 0 ? h("div.ties", separated(ties, " ")) : undefined;
}

function listed(items: readonly Element[]): Content[] {
  const more = items.length - MOST_LISTED;
  return [...separated(items.slice(0, MOST_LISTED)), more > 0 ? ` and ${more} more` : ""];
}
