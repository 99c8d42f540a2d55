// Cutting a whole book into lines takes longer than tangling it. These work on the text as it is.

/** The lines of a text, whether or not the last one is ended. */
export function splitLines(text: string): string[] {
  const lines = text.split("\n");
  if (lines.at(-1) === "") lines.pop();
  return lines;
}

/** A pattern for `findLine`, from one for the way that a line begins. */
export function linesThatBegin(beginning: RegExp): RegExp {
  return new RegExp(`(?:^|\\n)(?=${beginning.source})`, "g");
}

/** Where the next line that the pattern finds starts, or -1. `from` is 0 or the end of a line. */
export function findLine(text: string, pattern: RegExp, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

/** Where the newline of the line at an offset is, or would be. */
export function endOfLine(text: string, offset: number): number {
  const newline = text.indexOf("\n", offset);
  return newline < 0 ? text.length : newline;
}

/** Gives the line, counted from 1, that an offset is in. The text is not read until it is asked. */
export type LineCounter = (offset: number) => number;

export function countLines(text: string): LineCounter {
  let ends: Uint32Array | undefined;
  return (offset) => {
    ends ??= findLineEnds(text);
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((ends[middle] ?? 0) < offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  };
}

function findLineEnds(text: string): Uint32Array {
  const ends = new Uint32Array(text.length);
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) ends[count++] = at;
  if (text !== "" && !text.endsWith("\n")) ends[count++] = text.length;
  return ends.slice(0, count);
}

const SLICE_LENGTH = 1 << 20;

/** Replaces line ends. `replace` alone keeps a record of every match, which can fill the heap. */
export function replaceLineEnds(text: string, pattern: RegExp, replacement: string): string {
  if (text.length <= SLICE_LENGTH) return text.replace(pattern, replacement);
  const slices: string[] = [];
  const inLine = /[^\r\n]|$/g;
  for (let start = 0; start < text.length; start = inLine.lastIndex) {
    inLine.lastIndex = Math.min(start + SLICE_LENGTH, text.length);
    inLine.test(text);
    slices.push(text.slice(start, inLine.lastIndex).split(pattern).join(replacement));
  }
  return slices.join("");
}
