// A chunk among the lines of its file.
import type { Element } from "hast";
import { h } from "hastscript";
import type { Visit } from "../../expand/expand.js";
import type { Definition } from "../../model/book.js";
import { blankOut } from "../../parse/tabs.js";
import type { Placement } from "../placing/placements.js";
import type { Row } from "../placing/rows.js";
import type { Weaving } from "../weaving.js";
import { foldOf, showFold, showReference } from "./chunk-lines.js";
import { type Content, codeBox, inRuns, showTokens, sliceTokens } from "./code.js";

const TAGS = {
  context: "div.row.context",
  kept: "div.row.own",
  added: "ins.row.own",
  removed: "del.row",
  hole: "div.row.hole",
};

export function showPlacement(
  { excerpts }: Placement,
  definition: Definition,
  weaving: Weaving,
): Element {
  const rows = excerpts.flatMap((excerpt, index) => [
    ...(index > 0 ? [h("div.row.gap", "⋮")] : []),
    ...showExcerpt(excerpt, definition, weaving),
  ]);
  return codeBox(rows.length > 0 ? inRuns(rows) : [h("div.row.gap", "nothing")], "placed");
}

/** A reference on a line of its own holds the lines that it brings, or else unfolds as a hole. */
function showExcerpt(rows: readonly Row[], definition: Definition, weaving: Weaving): Element[] {
  const lastOf = new Map(rows.map(({ visit }, at) => [visit, at]));
  const shown: Element[] = [];
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as Row;
    const lone = row.visit && loneReference(row.visit);
    if (!lone) {
      shown.push(showLine(row, definition, weaving));
      continue;
    }
    const { name, indent } = lone;
    const brought = rows.slice(at, (lastOf.get(row.visit) ?? at) + 1);
    at += brought.length - 1;
    const fold =
      row.kind === "hole"
        ? showFold(name, weaving.references.partOf(definition), weaving, indent)
        : foldOf(
            name,
            brought.map((inner) => showLine(inner, definition, weaving)),
            brought.some(({ kind }) => kind !== "kept"),
          );
    const link = showReference(name, definition, weaving);
    shown.push(
      h(row.kind === "hole" ? TAGS.hole : "div.row.filled", h("code", indent, link), fold),
    );
  }
  return shown;
}

function loneReference({ definition, index, use }: Visit) {
  const line = definition.code[index];
  if (typeof line !== "object" || !line.alone) return undefined;
  return { name: line.references[0]?.name ?? "", indent: use.padding + line.runs[0] };
}

/** A hole within the line stands in its place. A reference that is filled is named after it. */
function showLine(row: Row, definition: Definition, weaving: Weaving): Element {
  const { kind, index, spans, tokens = [] } = row;
  const [code, after]: [Content[], Content[]] = [[], []];
  let offset = 0;
  spans.forEach(({ visit, order }, at) => {
    const line = visit.definition === definition ? definition.code[visit.index] : undefined;
    const name = typeof line === "object" ? line.references[order]?.name : undefined;
    if (name === undefined) return;
    const [link, next] = [showReference(name, definition, weaving), spans[at + 1]];
    if (next?.visit === visit) {
      code.push(...showTokens(sliceTokens(tokens, offset, next.offset)), link);
      offset = next.offset;
    } else after.push(h("span.aside", "with ", link));
    const lead = tokens.map(({ text }) => text).join("");
    const indent = blankOut(lead.slice(0, next?.offset), "markdown");
    after.push(showFold(name, weaving.references.partOf(definition), weaving, indent));
  });
  const rest = showTokens(sliceTokens(tokens, offset, Infinity));
  const dataLine = kind === "removed" ? undefined : index + 1;
  return h(TAGS[kind], { dataLine }, h("code", code, rest), after);
}
