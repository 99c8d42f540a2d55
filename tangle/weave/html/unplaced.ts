// A chunk on its own: one of a shared chapter, or one that changes no file at its step.
import type { Element } from "hast";
import { h } from "hastscript";
import { compareLists } from "../../base/diff.js";
import type { Passage } from "../../expand/patched-lines.js";
import type { Definition } from "../../model/book.js";
import type { Weaving } from "../weaving.js";
import { showRows, textOfLine } from "./chunk-lines.js";
import { codeBox, inRuns } from "./code.js";

const BY_SIGN = { " ": "div.row.context", "+": "ins.row.own", "-": "del.row" };

export function showUnplaced(definition: Definition, weaving: Weaving): Element {
  const { signs, code } = definition;
  const part = weaving.references.partOf(definition);
  const whole = { definition, start: 0, end: code.length };
  const own = showRows(whole, part, weaving);
  const replaced = weaving.references.replacedBy(definition);
  const old = replaced.flatMap((passage) => showRows(passage, part, weaving));
  const rows = signs
    ? signs.map((sign, index) =>
        sign === "..." ? h("div.row.gap", "⋮") : h(BY_SIGN[sign], own[index]?.children),
      )
    : compareLists(replaced.flatMap(textsOf), textsOf(whole)).flatMap((stretch) => {
        const { same, from, fromEnd, to, toEnd } = stretch;
        const tag = same || definition.operator !== ":=" ? "div.row.own" : "ins.row.own";
        return [
          ...old.slice(from, same ? from : fromEnd).map(({ children }) => h("del.row", children)),
          ...own.slice(to, toEnd).map(({ children }) => h(tag, children)),
        ];
      });
  return codeBox(rows.length > 0 ? inRuns(rows) : [h("div.row.gap", "nothing")]);
}

function textsOf({ definition, start, end }: Passage): string[] {
  return definition.code.slice(start, end).map((line) => textOfLine(line));
}
