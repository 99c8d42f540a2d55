import type { Root } from "hast";
import { h } from "hastscript";
import type { Exercise } from "../../model/book.js";
import { CrossReference } from "../cross-reference.js";
import { followCall } from "../follow-call.js";
import { Placements } from "../placing/placements.js";
import { urlOf } from "../urls.js";
import type { Weaving } from "../weaving.js";
import { showCommand } from "./part.js";

/** The book as one exercise sees it. No other page is made from this, so none can give it away. */
export function withSolution({ book, chapter }: Exercise, weaving: Weaving): Weaving {
  const { articles, highlight } = weaving;
  return {
    ...weaving,
    references: new CrossReference({ ...book, parts: [book.lastPart] }, articles, new Map()),
    placements: new Placements(book, (definition) => definition.chapter === chapter, highlight),
  };
}

/** Where an exercise starts from, and how to check it unless its author says so. */
export function showBriefing({ name, chapter }: Exercise, { articles, project }: Weaving): Root {
  const { part } = chapter;
  const end = articles.findLast((other) => other.chapter.part === part && !other.chapter.exercise);
  const start =
    part > 0 && end
      ? [
          " that starts from ",
          h("a", { href: urlOf(end.page, "part.end") }, `the end of part ${part}`),
        ]
      : [];
  const check = /follow\b.*--exercise/.test(chapter.text)
    ? []
    : [h("p", "To check your own files:"), showCommand(followCall(project, name))];
  return h(null, h("aside.briefing", h("p", "An exercise", start, "."), check));
}
