import type { Book, CodeLine, Reference, Syntax, Template } from "../model/book.js";
import { normalizeName } from "./markers.js";

type Names = Book["names"];

const MAY_NOT_BE_PLAIN = /^@@|<<|@>>/;
const ONLY_A_NAME = /^[ \t]*<<[^<>@[]+>>$/;
const IN_BRACKETS = /^[ \t]*<<.*>>[ \t]*$/s;

export function parseLine(line: string, syntax: Syntax, names: Names): CodeLine {
  if (!MAY_NOT_BE_PLAIN.test(line)) return line;
  return ONLY_A_NAME.test(line) ? loneReference(line, names) : parseTemplate(line, syntax, names);
}

/** In a verbatim fence, only a line that is nothing but a defined chunk's name is a reference. */
export function parseVerbatimLine(line: string, names: Names): CodeLine {
  const template = IN_BRACKETS.test(line) ? loneReference(line, names) : undefined;
  return template?.references[0]?.id === undefined ? line : template;
}

function loneReference(line: string, names: Names): Template {
  const start = line.indexOf("<<");
  const end = line.lastIndexOf(">>") + 2;
  const name = normalizeName(line.slice(start + 2, end - 2));
  return {
    runs: [line.slice(0, start), line.slice(end)],
    references: [{ name, id: names.get(name), start, end }],
    alone: true,
  };
}

/** Finds a line's references and undoes its escapes. `names` tells references from shifts. */
export function parseTemplate(line: string, syntax: Syntax, names: Names): Template {
  const runs: string[] = [];
  const references: Reference[] = [];
  let runStart = 0;
  const endRun = (end: number, literalFrom = end): void => {
    runs.push(unescapeRun(line, runStart, literalFrom) + line.slice(literalFrom, end));
  };
  const found = (start: number, end: number): void => {
    endRun(start);
    const name = normalizeName(line.slice(start + 2, end - 2));
    references.push({ name, id: names.get(name), start, end });
    runStart = end;
  };

  const literalFrom =
    syntax === "noweb" ? readNoweb(line, found) : readMarkdown(line, names, found);
  endRun(line.length, literalFrom);
  const alone = references.length === 1 && runs.every(isBlank);
  return { runs, references, alone };
}

export function isBlank(text: string): boolean {
  return !/[^ \t]/.test(text);
}

type Found = (start: number, end: number) => void;

function unescapeRun(line: string, start: number, end: number): string {
  const typed = line.slice(start, end);
  if (!typed.includes("@")) return typed;
  return typed.replace(start === 0 ? /^@(@)|@(<<|>>)/g : /@(?=<<|>>)()(..)/g, "$1$2");
}

/** A reference starts at the last `<<` before its `>>`, so `out << <<value>>` holds one. */
function readMarkdown(line: string, names: Names, found: Found): number {
  let open = -1;
  for (const { 0: token, index } of line.matchAll(/^@@|@<<|@>>|<<+|>>/g)) {
    if (token.startsWith("<")) {
      open = index + token.length - 2;
      continue;
    }
    if (token === ">>" && open >= 0 && !isShift(line, open, index + 2, names)) {
      found(open, index + 2);
    }
    open = -1;
  }
  return line.length;
}

function isShift(line: string, start: number, end: number, names: Names): boolean {
  const text = line.slice(start + 2, end - 2);
  const trimmed = text.trim();
  if (trimmed === text) return false;
  if (names.has(normalizeName(text)) || names.has(normalizeName(trimmed))) return false;
  return !isBlank(line.slice(0, start)) || !isBlank(line.slice(end));
}

/**
 * noweb takes the first `<<`, and skips `[[quoted code]]` on the way to `>>`. If it finds none,
 * the rest of the line stands as typed: the result is where that rest begins.
 */
function readNoweb(line: string, found: Found): number {
  const opening = /^@@|@<<|@>>|<</g;
  for (let match = opening.exec(line); match; match = opening.exec(line)) {
    if (match[0] !== "<<") continue;
    const end = nowebNameEnd(line, opening.lastIndex);
    if (end === undefined) return match.index;
    found(match.index, end);
    opening.lastIndex = end;
  }
  return line.length;
}

function nowebNameEnd(line: string, from: number): number | undefined {
  for (let index = from; index < line.length; index++) {
    if (line.startsWith(">>", index)) return index + 2;
    if (line.startsWith("[[", index)) {
      index = line.indexOf("]]", index + 2) + 1;
      if (index === 0) return undefined;
    }
  }
  return undefined;
}
