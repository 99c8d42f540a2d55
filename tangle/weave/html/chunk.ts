import type { Element } from "hast";
import { h } from "hastscript";
import type { Definition } from "../../model/book.js";
import type { Placement } from "../placing/placements.js";
import { urlOf } from "../urls.js";
import type { Weaving } from "../weaving.js";
import { type Content, chunkName, separated } from "./code.js";
import { showPlacement } from "./placed.js";
import { showUnplaced } from "./unplaced.js";
import { showWholeFile, urlOfStep } from "./whole-file.js";

const MOST_LISTED = 8;
const SIGNS = { starts: "=", extends: "+=", replaces: ":=", patches: "~=" };

export function roleOf(definition: Definition, { references }: Weaving): keyof typeof SIGNS {
  if (references.byName.get(definition.name)?.[0] === definition) return "starts";
  if (definition.operator === "~=") return "patches";
  return definition.operator === ":=" ? "replaces" : "extends";
}

export function showChunk(definition: Definition, weaving: Weaving): Element {
  const { references } = weaving;
  const role = roleOf(definition, weaving);
  const placements = weaving.placements.of(definition) ?? [];
  const boxes = placements.flatMap((placement) => [
    placements.length > 1 ? h("div.place", placement.history.path) : undefined,
    showPlacement(placement, definition, weaving),
    definition.chapter.exercise && !placement.removesFile ? showWholeFile(placement) : undefined,
  ]);
  return h(
    "figure.chunk",
    { id: references.idOf(definition) },
    h(
      "figcaption",
      h("a.name", { href: references.urlOf(definition) }, chunkName(definition.name), SIGNS[role]),
      " ",
      h("span.role", { class: role }, role),
      " ",
      h("span.lands", showLanding(definition, weaving)),
    ),
    boxes.length > 0 ? boxes : showUnplaced(definition, weaving),
    showTies(definition, weaving),
  );
}

function showLanding(definition: Definition, weaving: Weaving): Content[] {
  const placements = weaving.placements.of(definition);
  if (placements?.[0]?.removesFile) return [`and so removes ${placements[0].history.path}`];
  if (placements?.length) {
    const show = (one: Placement) =>
      hasPage(one, definition)
        ? h("a", { href: urlOfStep(one) }, one.history.path)
        : one.history.path;
    return ["in ", ...listed(placements.map(show))];
  }
  const files = weaving.references
    .filesOf(definition)
    .map(({ file, page }) => h("a", { href: urlOf(page) }, file.path));
  if (!placements) return files.length > 0 ? ["in ", ...listed(files)] : ["in no file"];
  return ["changes no file yet", ...(files.length > 0 ? ["; ends up in ", ...listed(files)] : [])];
}

function hasPage({ removesFile }: Placement, { chapter }: Definition): boolean {
  return !removesFile && !chapter.exercise;
}

function showTies(definition: Definition, { references, placements }: Weaving): Content {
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
  const wholeFiles = (placements.of(definition) ?? [])
    .filter((one) => hasPage(one, definition))
    .map((one) =>
      h("a.whole", { href: urlOfStep(one) }, `all of ${one.history.path} at this step`),
    );
  const ties = [
    ...wholeFiles,
    ...(users.length > 0 ? [h("span", "used in ", listed(users))] : []),
    ...neighbour(-1, "previous piece"),
    ...neighbour(1, "next piece"),
  ];
  return ties.length > 0 ? h("div.ties", separated(ties, " ")) : undefined;
}

function listed(items: readonly Content[]): Content[] {
  const more = items.length - MOST_LISTED;
  return [...separated(items.slice(0, MOST_LISTED)), more > 0 ? ` and ${more} more` : ""];
}
