import type { Book, Syntax } from "../model/book.js";
import { parseTemplate, parseVerbatimLine } from "../parse/code-line.js";
import { isChunkEnd, nearMiss, parseHeader } from "../parse/markers.js";

/** A line to be typed: literal texts, with a reference as typed between each two. */
export interface Draft {
  readonly texts: readonly string[];
  readonly references: readonly string[];
}

/** Types a line of code, with escapes only if it would be misread without them. */
export function retype({ texts, references }: Draft, syntax: Syntax, names: Book["names"]): string {
  const join = (runs: readonly string[]): string =>
    runs.map((run, order) => run + (references[order] ?? "")).join("");
  const plain = join(texts);
  const readTexts = parseTemplate(plain, syntax, names).runs;
  const isMarker = isChunkEnd(plain) || parseHeader(plain, syntax) || nearMiss(plain, "chunk");
  const isSame =
    readTexts.length === texts.length && readTexts.every((text, i) => text === texts[i]);
  if (isSame && !isMarker) return plain;

  const escaped = join(texts.map((text) => text.replace(/<<|(?<=@)>>/g, "@$&")));
  const startsLikeMarker = isChunkEnd(escaped) || /^@(@|<<)/.test(escaped);
  return texts[0]?.startsWith("@") && startsLikeMarker ? `@${escaped}` : escaped;
}

/** Types a line for a verbatim fence. That has no escapes, so some lines cannot be typed. */
export function retypeVerbatim(
  { texts, references }: Draft,
  names: Book["names"],
): string | undefined {
  const plain = texts.map((text, order) => text + (references[order] ?? "")).join("");
  const read = parseVerbatimLine(plain, names);
  return references.length === (typeof read === "string" ? 0 : 1) ? plain : undefined;
}
