import type { Element } from "hast";
import { h } from "hastscript";
import type { CodeLine, Definition } from "../../model/book.js";
import { blankOut } from "../../parse/tabs.js";
import { languageOfPath } from "../highlight.js";
import type { Weaving } from "../weaving.js";
import { type Content, chunkName, showTokens, sliceTokens } from "./code.js";

// What unfolds is in the page, so that it needs no script. These keep the page from exploding.
const MOST_UNFOLDED_LINES = 300;
const DEEPEST_UNFOLDING = 8;

/** A line as the reader sees it: with its escapes undone, and its references in brackets. */
export function textOfLine(line: CodeLine, reference = chunkName): string {
  if (typeof line === "string") return line;
  const { runs, references } = line;
  return runs
    .map((text, order) => text + (references[order] ? reference(references[order].name) : ""))
    .join("");
}

/** Each line of a definition, highlighted, with its references as links to what `part` has. */
export function showLines(definition: Definition, part: number, weaving: Weaving): Content[][] {
  const { references, highlight } = weaving;
  const language =
    definition.block.fence?.info.find((word) => word !== "verbatim") ??
    languageOfPath(references.filesOf(definition)[0]?.file.path ?? "");
  // The grammar sees a plain word where a reference is, and nothing where one stands alone.
  const masked = definition.code.map((line) => {
    const filler = typeof line !== "string" && line.alone ? " " : "_";
    return textOfLine(line, (name) => filler.repeat(chunkName(name).length));
  });
  return highlight(masked, language).map((tokens, index) => {
    const line = definition.code[index] ?? "";
    if (typeof line === "string") return showTokens(tokens);
    let offset = 0;
    return line.runs.flatMap((text, order) => {
      const code = showTokens(sliceTokens(tokens, offset, offset + text.length));
      const name = line.references[order]?.name;
      if (name === undefined) return code;
      offset += text.length + chunkName(name).length;
      const target = references.inForce(name, part)?.definitions[0];
      return [
        ...code,
        h("a.reference", { href: target && references.urlOf(target) }, chunkName(name)),
      ];
    });
  });
}

interface Unfolding {
  readonly indent: string;
  readonly depth: number;
  readonly budget: { lines: number };
}

/** The rows of a definition, each followed by what its references unfold to. */
export function showRows(
  definition: Definition,
  part: number,
  weaving: Weaving,
  inside?: Unfolding,
) {
  const { indent = "", depth = 0 } = inside ?? {};
  return showLines(definition, part, weaving).map((content, index): Element => {
    const line = definition.code[index] ?? "";
    const lead = typeof line === "string" ? "" : (line.runs[0] ?? "");
    const folds = (typeof line === "string" ? [] : line.references).map(({ name }) =>
      showFold(name, part, weaving, {
        indent: indent + blankOut(lead, "markdown"),
        depth: depth + 1,
        budget: inside?.budget ?? { lines: MOST_UNFOLDED_LINES },
      }),
    );
    return h("div.row", h("code", line === "" ? "" : indent, content), folds);
  });
}

function showFold(name: string, part: number, weaving: Weaving, inside: Unfolding): Content {
  const definitions = weaving.references.inForce(name, part)?.definitions ?? [];
  const size = definitions.reduce((sum, { code }) => sum + code.length, 0);
  // The chunk that was asked for always unfolds; those inside it only while there is room.
  if (inside.depth > 1 && (size > inside.budget.lines || inside.depth > DEEPEST_UNFOLDING)) return;
  inside.budget.lines -= size;
  const rows = definitions.flatMap((definition) => showRows(definition, part, weaving, inside));
  return h(
    "details.fold",
    h("summary", { ariaLabel: `Unfold ${name}`, title: "Unfold here" }),
    h("div.unfolded", size > 0 ? rows : h("div.row.gap", `${inside.indent}nothing`)),
  );
}
