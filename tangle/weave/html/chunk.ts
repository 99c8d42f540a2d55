import type { Element } from "hast";
import { h } from "hastscript";
import type { Definition } from "../../model/book.js";
import { urlOf } from "../urls.js";
import type { Weaving } from "../weaving.js";
import { showLines, showRows, textOfLine } from "./chunk-lines.js";
import { type Content, chunkName, codeBox, separated } from "./code.js";
import { type Side, showCounts, showDiff } from "./diff.js";

const MOST_LISTED = 8;
const SIGNS = { starts: "=", extends: "+=", replaces: ":=" };

export function roleOf(definition: Definition, { references }: Weaving): keyof typeof SIGNS {
  if (references.byName.get(definition.name)?.[0] === definition) return "starts";
  return definition.operator === ":=" ? "replaces" : "extends";
}

export function showChunk(definition: Definition, weaving: Weaving): Element {
  const { references } = weaving;
  const role = roleOf(definition, weaving);
  const rows = showRows(definition, references.partOf(definition), weaving);
  const files = references
    .filesOf(definition)
    .map(({ file, page }) => h("a", { href: urlOf(page) }, file.path));
  return h(
    "figure.chunk",
    { id: references.idOf(definition) },
    h(
      "figcaption",
      h("a.name", { href: references.urlOf(definition) }, chunkName(definition.name), SIGNS[role]),
      " ",
      h("span.role", { class: role }, role),
      " ",
      h("span.lands", files.length > 0 ? ["in ", ...listed(files)] : "in no file"),
    ),
    role === "replaces" ? showReplacement(definition, weaving) : undefined,
    codeBox(rows.length > 0 ? rows : [h("div.row.gap", "nothing")]),
    showTies(definition, weaving),
  );
}

function showReplacement(definition: Definition, weaving: Weaving): Element {
  const { references } = weaving;
  const sideOf = (definitions: readonly Definition[]): Side => {
    const shown = definitions.flatMap((one) => showLines(one, references.partOf(one), weaving));
    const lines = definitions.flatMap((one) => one.code.map((line) => textOfLine(line)));
    return { lines, show: (index) => shown[index] ?? [] };
  };
  const diff = showDiff(sideOf(references.replacedBy(definition)), sideOf([definition]));
  return h(
    "details.diff",
    h("summary", "Compare with what it replaces ", showCounts(diff)),
    diff.element,
  );
}

function showTies(definition: Definition, { references }: Weaving): Content {
  const siblings = references.byName.get(definition.name) ?? [];
  const neighbour = (step: number, label: string): Element[] => {
    const other = siblings[siblings.indexOf(definition) + step];
    const where =
      other?.chapter.part === definition.chapter.part
        ? ""
        : other?.chapter.part
          ? ` (part ${other.chapter.part})`
          : "";
    return other ? [h("a", { href: references.urlOf(other) }, label, where)] : [];
  };
  const users = references
    .usersOf(definition)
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
