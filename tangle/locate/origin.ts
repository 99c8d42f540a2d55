import type { Position } from "../base/fault.js";
import type { Span } from "../expand/expand.js";
import { positionIn, typedLine } from "../model/book.js";

/** The span that best stands for a whole output line: the first with anything to see. */
export function mainSpan(spans: readonly Span[]): Span | undefined {
  return spans.find((span) => span.text.trim() !== "") ?? spans[0];
}

/** The place in a chapter that an output line, or a column of it, was copied from. */
export function originOf(spans: readonly Span[], column?: number): Position | undefined {
  const span =
    (column !== undefined &&
      spans.findLast(({ offset, text }) => text !== "" && offset < column)) ||
    mainSpan(spans);
  if (!span) return undefined;
  const { definition, index } = span.visit;
  if (column === undefined) return { ...positionIn(definition, index), column: undefined };
  return positionIn(definition, index, typedOffset(span, Math.max(0, column - 1 - span.offset)));
}

/** Where a character of a span stands in the line as typed, which has escapes and references. */
function typedOffset({ visit: { definition, index }, order, text }: Span, offset: number): number {
  const [line, typed] = [definition.code[index], typedLine(definition, index)];
  if (typeof line !== "object") return offset;
  let at = line.references[order - 1]?.end ?? 0;
  let escapes = (line.references[order]?.start ?? typed.length) - at - text.length;
  for (let seen = 0; seen <= offset; seen++, at++) {
    const isEscape =
      at === 0 ? /^@(@|<<|>>)/.test(typed) : /^@(<<|>>)/.test(typed.slice(at, at + 3));
    if (escapes > 0 && isEscape) [at, escapes] = [at + 1, escapes - 1];
  }
  return at - 1;
}
