import type { Header, Syntax } from "../model/book.js";

const MARKDOWN_HEADER = /^<<((?:(?!>>).)+)>>([+:~]?=)[ \t]*$/;
const NOWEB_HEADER = /^<<((?:@>>|(?!>>|@>>).)*)>>(=)[ \t\f\v]*$/s;
const NOT_ASCII = /[^ -~]/;
const LONGEST_HEADER = 4096;

export function normalizeName(name: string): string {
  return NOT_ASCII.test(name) ? name.normalize("NFC") : name;
}

export function parseHeader(line: string, syntax: Syntax): Header | undefined {
  if (!line.startsWith("<<") || !mayBeHeader(line)) return undefined;
  const match = (syntax === "noweb" ? NOWEB_HEADER : MARKDOWN_HEADER).exec(line);
  if (!match) return undefined;
  return { name: normalizeName(match[1] ?? ""), operator: match[2] as Header["operator"] };
}

/** `@` alone or before white space. `@Get()` is code. */
export function isChunkEnd(line: string): boolean {
  return line.startsWith("@") && (line.length === 1 || " \t\f\v".includes(line.charAt(1)));
}

/**
 * The header that the author probably meant, if the line is nearly one. The test is strictest
 * where the line has an innocent reading: code may be `<<name>> = 1`, and prose may be anything.
 */
export function nearMiss(line: string, place: "chunk" | "fence" | "prose"): string | undefined {
  if (!line.includes("<") || !mayBeHeader(line)) return undefined;
  for (const pattern of NEAR_MISSES[place]) {
    const match = pattern.exec(line);
    if (match) return `<<${match[1]}>>${match[2]?.trim() ?? ""}=`;
  }
  return undefined;
}

const SPACED = /^<<([^<>]+)>>\s*([+:]\s*)?=[+:=]?\s*$/;
const INDENTED = /^\s+<<([^<>]+)>>([+:])?=\s*$/;
const FOLLOWED = /^\s*<<([^<>]+)>>\s*([+:]\s*)?=/;
const ONE_BRACKET = /^(?:<<?)([^<>]+)>>?([+:])?=\s*$/;

const NEAR_MISSES = {
  chunk: [SPACED, INDENTED],
  fence: [FOLLOWED, ONE_BRACKET],
  prose: [SPACED],
};

// The bound on length keeps the patterns above away from lines that could make them slow.
function mayBeHeader(line: string): boolean {
  return line.length <= LONGEST_HEADER && line.includes("=");
}
