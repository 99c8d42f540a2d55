import { MAX_WARNINGS } from "../base/limits.js";
import { nearest } from "../base/suggest.js";
import { type Book, isVerbatim, positionIn } from "../model/book.js";
import type { Warn } from "./warn.js";

const LIKE_A_REFERENCE = /^[ \t]*<<([^<>]{5,200})>>[ \t]*$/;

/** In a verbatim fence a misspelt reference is plain code. What shows it is a chunk left unused. */
export function warnOfVerbatimSlips({ definitions, roots }: Book, warn: Warn): void {
  let searchesLeft = MAX_WARNINGS;
  for (const definition of definitions.filter(({ block }) => isVerbatim(block))) {
    definition.code.forEach((line, index) => {
      if (typeof line !== "string") return;
      const name = LIKE_A_REFERENCE.exec(line)?.[1];
      const guess = name && searchesLeft-- > 0 && nearest(name, roots, 2);
      if (!guess || guess === definition.name) return;
      const cause = `<<${name}>> is no chunk, so this verbatim fence writes it as it is`;
      warn(
        positionIn(definition, index, line.indexOf("<<")),
        `${cause}; did you mean <<${guess}>>?`,
      );
    });
  }
}
