import type { ParsedChapter } from "../parse/chapter.js";
import { firstLineOf } from "./suspects.js";
import type { Warn } from "./warn.js";

const PART = /^part[ \t]*[:=][ \t]*["']?\d+["']?[ \t]*(#.*)?$/im;
const COMMENT = /<!--.*?(-->|$)/gs;
const RULE = /^(-{3,}|\+{3})[ \t]*$/m;

/** A `part:` that is only prose leaves the chapter in every part. */
export function warnOfLostFrontMatter({ chapter }: ParsedChapter, warn: Warn): void {
  const { path, syntax, text, part, blocks } = chapter;
  if (syntax === "noweb" || part > 0) return;
  const opening = text.split("\n", Math.min(firstLineOf(blocks[0]) - 1, text.length)).join("\n");
  const prose = opening
    .slice(chapter.frontMatterLength)
    .replace(COMMENT, (comment) => comment.replace(/./g, " "));
  const index = prose.search(PART);
  // Below the top, and with no rule in sight, it may be a line of an ordinary paragraph.
  if (index < 0 || (index > 0 && !RULE.test(prose))) return;
  const above = opening.slice(0, chapter.frontMatterLength + index);
  const cause = "this is not front matter, so every part has this chapter";
  const remedy = 'start the file with "part: N" between two lines of ---, with nothing above';
  warn({ file: path, line: above.split("\n").length, column: 1 }, `${cause}; ${remedy}`);
}
