import { hasWords } from "../base/lines.js";
import { findLookAlike, hasRightOperator, type LookAlike } from "./look-alikes.js";
import { withoutMargin } from "./surroundings.js";

const QUOTED =
  /(?<!`)(`{1,2})(?!`).{1,500}?(?<!`)\1(?!`)|\[\[.{1,500}?\]\]|<!--.{0,500}?-->|(?<!<pre[^<>]{0,99}>)<(code|kbd|tt)>.{0,500}?<\/\2>/g;
const MARKUP = /<\/?[a-z][^<>]{0,200}>|\[[ xX]\]|^[\w-]{1,99}:/gi;
const LONGEST_LINE = 5000;

/** Whether more than layout comes before a look-alike. */
export function followsWords({ before }: LookAlike): boolean {
  // Each cell of a table is a line of its own.
  const cell = withoutMargin(before).split("|").at(-1) ?? "";
  return hasWords(cell.replace(MARKUP, ""));
}

/** A look-alike that stands as a header would, and is not merely spoken of in a sentence. */
export function lookAlikeInProse(line: string): LookAlike | undefined {
  const unquoted = line.slice(0, LONGEST_LINE).replace(QUOTED, (text) => "x".repeat(text.length));
  const found = findLookAlike(unquoted);
  if (!found || /(?<!`)`$/.test(found.before)) return undefined;
  const after = found.after.split("|")[0] ?? "";
  const isFirst = !followsWords(found);
  const isLast = !/[\p{L}\p{N}.,;)]/u.test(after.replace(MARKUP, ""));
  if (isFirst && isLast) return isQuotation(found) ? undefined : found;
  const isJoined = / @$/.test(after);
  const isExact = found.brackets !== "wrong" && hasRightOperator(found);
  return isExact && (isFirst || isLast || isJoined) ? found : undefined;
}

/** In many languages, «this»: is ordinary punctuation. */
function isQuotation({ brackets, operator }: LookAlike): boolean {
  return brackets === "wrong" && operator.trim() === ":";
}

const MOST_PIECES = 6;

/** A header that a formatter has spread over lines, the last of which is `lines[row]`. */
export function brokenHeader(
  lines: readonly string[],
  row: number,
): { found: LookAlike; row: number } | undefined {
  for (let first = row - 1; first >= Math.max(0, row - MOST_PIECES); first--) {
    const text = withoutMargin(lines[first] ?? "");
    if (text.includes(">>") || lines[first]?.trim() === "") return undefined;
    if (!/^<<[^\s<=]/.test(text)) continue;
    const rest = lines.slice(first + 1, row + 1).map((line) => line.trim());
    const found = findLookAlike([lines[first], ...rest].join(" "));
    return found && { found, row: first };
  }
  return undefined;
}
