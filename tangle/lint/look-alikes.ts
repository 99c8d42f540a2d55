// What a reader would take for a header. Every repetition is bounded, so no line is slow.

const LESS = String.raw`(?:\\?<|&(?:amp;)?(?:lt|#0?60|#x3[cC]|lang);|[‹＜⟨〈\u2329˂❮])`;
const MORE = String.raw`(?:\\?>|&(?:amp;)?(?:gt|#0?62|#x3[eE]|rang);|[›＞⟩〉\u232a˃❯])`;
const DOUBLE_LESS = "(?:[«《⟪≪]|&laquo;)";
const DOUBLE_MORE = "(?:[»》⟫≫]|&raquo;)";
const GAP = String.raw`[ \t\u00a0\u200b-\u200f\u2060\ufeff]{0,8}`;
const EQUALS = "(?:[=≡＝≔⩴←]|&(?:equiv|equals|#61|#x3[dD]);)";
const SIGNS = String.raw`[-+:.|*_?!~^&%/\\＋：]{0,3}`;
const OPERATOR = `${GAP}(?:${SIGNS}${GAP}${EQUALS}{1,3}[-+:>]?|(?:::?|\\+|<-)(?=${GAP}$))`;

/** The source of a pattern that every look-alike matches, and little else in a chapter. */
export const HEADER_END = `(?:${MORE}|${DOUBLE_MORE})${OPERATOR}`;

const ENDS = new RegExp(`((?:${MORE} ?){0,2}${MORE}|${DOUBLE_MORE})(${OPERATOR})`, "g");
const OPENINGS = new RegExp(`${LESS}(?: ?${LESS}){0,2}|${DOUBLE_LESS}`, "g");
const SINGLE = /^(?:\\?[<>]|&[#\w]+;)$/;
const LONGEST_LINE = 5000;
const MOST_TRIES = 4;

export interface LookAlike {
  /** The text on either side of it. */
  readonly before: string;
  readonly after: string;
  readonly name: string;
  readonly operator: string;
  readonly brackets: "right" | "escaped" | "wrong";
}

export function findLookAlike(whole: string): LookAlike | undefined {
  const line = whole.slice(0, LONGEST_LINE);
  let tries = 0;
  for (const { 0: end, 1: closing = "", 2: operator = "", index } of line.matchAll(ENDS)) {
    if (++tries > MOST_TRIES) break;
    const openings = [...line.slice(0, index).matchAll(OPENINGS)];
    // A name may hold a single <, as in <<a List<T> of them>>.
    const opening = openings.findLast(([text]) => !SINGLE.test(text)) ?? openings.at(-1);
    if (!opening) continue;
    const name = line.slice(opening.index + opening[0].length, index);
    const [before, after] = [line.slice(0, opening.index), line.slice(index + end.length)];
    // With single brackets it is a tag, a type or a grammar rule, unless it is just like a header.
    const isSingle = SINGLE.test(opening[0]) && SINGLE.test(closing);
    if (isSingle && (before.trim() + after.trim() !== "" || !/^[+:]?=$/.test(operator))) continue;
    if (name.startsWith("=") || name.includes(">>") || before.endsWith("@")) continue;
    return { before, after, name, operator, brackets: kindOf(opening[0] + closing) };
  }
  return undefined;
}

function kindOf(brackets: string): LookAlike["brackets"] {
  if (brackets === "<<>>") return "right";
  return /[\\&]/.test(brackets) ? "escaped" : "wrong";
}

export function hasRightOperator({ operator }: LookAlike): boolean {
  return /^[+:~]?=$/.test(operator);
}

/** The header that the author probably meant. */
export function meantBy({ name, operator }: LookAlike): string {
  const sign = operator.includes("~")
    ? "~"
    : /[+＋]/.test(operator)
      ? "+"
      : /[:：].*[=＝]|=:|≔/.test(operator)
        ? ":"
        : "";
  return `<<${name.trim().slice(0, 200) || "name"}>>${sign}=`;
}

/** What is wrong with it as typed, wherever it stands. */
export function slipIn(found: LookAlike): string | undefined {
  if (found.brackets === "escaped") return "its brackets are escaped, perhaps by a formatter";
  if (found.brackets === "wrong") return "its brackets are not << and >>";
  if (!hasRightOperator(found)) return `"${found.operator}" is not =, +=, := or ~=`;
  if (found.name === "") return "it has no name";
  const isInvisible = /[\u00a0\u200b-\u200f\u2060\ufeff]/.test(found.before + found.after);
  return isInvisible ? "its line has an invisible character" : undefined;
}
