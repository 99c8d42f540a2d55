import type { Fault } from "../base/fault.js";
import { type Definition, positionIn, positionInBlock, type Sign } from "../model/book.js";

const BETWEEN_HUNKS = /^\.\.\.[ \t]*$/;

/** What each line of a patch does. `lines` are as typed, signs included. */
export function readSigns(patch: Definition, lines: readonly string[], faults: Fault[]): Sign[] {
  const before = faults.length;
  const signs = lines.map((line, index): Sign => {
    const sign = line.charAt(0) || " ";
    if (sign === " " || sign === "+" || sign === "-") return sign;
    if (BETWEEN_HUNKS.test(line)) return "...";
    const remedy = line.startsWith("@@")
      ? "a patch has no line numbers, so write ... between its hunks"
      : "start it with a space to keep it, - to remove it or + to add it";
    const at = positionInBlock(patch.chapter, patch.block, patch.row + 1 + index);
    faults.push({ at, message: `this line of a patch has no sign; ${remedy}` });
    return " ";
  });
  if (faults.length === before && !signs.includes("+") && !signs.includes("-")) {
    const message = `this patch changes nothing in <<${patch.name}>>; mark lines with + or -, or remove it`;
    faults.push({ at: positionIn(patch), message });
  }
  return signs;
}
