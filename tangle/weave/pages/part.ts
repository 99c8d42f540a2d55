import type { Element } from "hast";
import { h } from "hastscript";
import { linesOf } from "../../base/lines.js";
import { compareNaturally } from "../../base/natural-order.js";
import { PROMPT } from "../../parse/prompts.js";
import { languageOfPath } from "../highlight.js";
import { showTokens } from "../html/code.js";
import { type Side, showCounts, showDiff } from "../html/diff.js";
import { showTranscript } from "../html/listing.js";
import { partPage, urlOf } from "../urls.js";
import type { FileVersion } from "../versions.js";
import type { Page, Weaving } from "../weaving.js";

const CONTEXT_LINES = 3;

/** How to get a part's code, and what the part changed. */
export function showPartEnd(part: number, weaving: Weaving): Element {
  const { files, project } = weaving;
  const [before, after] = [
    files.get(project.book.parts.findLast((n) => n < part) ?? 0),
    files.get(part),
  ];
  const changes = [...new Set([...(before?.keys() ?? []), ...(after?.keys() ?? [])])]
    .sort(compareNaturally)
    .filter((path) => before?.get(path)?.file.text !== after?.get(path)?.file.text)
    .map((path) => showChange(path, before?.get(path), after?.get(path), weaving));
  return h(
    "section.part-end",
    h("h2", { id: "part.end" }, `The code at the end of part ${part}`),
    showCheckout(part, weaving),
    changes.length > 0 ? h("ul.changes", changes) : h("p", "This part changed no file."),
    h("p", h("a", { href: urlOf(partPage(part)) }, `Read every file as it stands at part ${part}`)),
  );
}

function showCheckout(part: number, { project }: Weaving): Element {
  return showTranscript([`${PROMPT}git checkout ${project.settings["tag-prefix"]}${part}`]);
}

function showChange(
  path: string,
  before: FileVersion | undefined,
  after: FileVersion | undefined,
  { highlight }: Weaving,
): Element {
  const sideOf = (version?: FileVersion): Side => {
    const lines = linesOf(version?.file.text ?? "");
    const tokens = highlight(lines, languageOfPath(path));
    return { lines, show: (index) => showTokens(tokens[index]) };
  };
  const diff = showDiff(sideOf(before), sideOf(after), CONTEXT_LINES);
  const verb = !before ? "added" : after ? "changed" : "removed";
  const whole = after && h("div.ties", h("a", { href: urlOf(after.page) }, "Read the whole file"));
  const summary = h("summary", h("code", path), " ", h("span.role", verb), " ", showCounts(diff));
  return h("li", h("details", summary, diff.element, whole));
}

export function filesPage(part: number, weaving: Weaving): Page {
  const hasParts = weaving.project.book.lastPart > 0;
  const title = hasParts ? `The files at part ${part}` : "The files";
  const items = [...(weaving.files.get(part)?.values() ?? [])]
    .sort((a, b) => compareNaturally(a.file.path, b.file.path))
    .map(({ file, page }) => h("li", h("a", { href: urlOf(page) }, h("code", file.path))));
  const checkout = hasParts ? showCheckout(part, weaving) : undefined;
  return {
    path: partPage(part),
    title,
    body: h(null, h("h1", title), checkout, h("ul.plain", items)),
  };
}
