/** The lines of a text, whether or not the last one is ended. */
export function splitLines(text: string): string[] {
  const lines = text.split("\n");
  if (lines.at(-1) === "") lines.pop();
  return lines;
}

/** The same for a text that may have CRLF line ends. */
export function linesOf(text: string): string[] {
  return splitLines(text.replaceAll("\r\n", "\n"));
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

export function hasWords(text: string): boolean {
  return /[\p{L}\p{N}]/u.test(text);
}
