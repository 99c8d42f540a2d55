export const PROMPT = "$ ";

const ENVIRONMENT = String.raw`\([\w .@/:+-]{1,60}\) ?`;
const PLACE = [
  String.raw`[\w.-]{1,60}@[\w.-]{1,60}(?:[: ][^\s$]{0,200})?`,
  String.raw`\[(?:[\w.-]{1,60}@|[~/])[^\]$]{0,200}\]`,
  String.raw`(?:[\w.-]{1,60}:)?[~/][^\s$]{0,200}`,
  String.raw`(?:ba)?sh-[\d.]{1,9}`,
].join("|");

/** Narrow on purpose: output such as "Total: $ 5" must never be run. */
const USUAL = new RegExp(
  String.raw`^(?:${ENVIRONMENT}){0,3}(?:(?:${PLACE}) ?(?:${ENVIRONMENT})?)?\$(?: |$)`,
);
const NAMED = new RegExp(
  String.raw`^(?:${ENVIRONMENT}){0,3}[a-z][\w./-]{0,60}(?::\S{1,99} [\w.-]{1,60})? ?\$(?: |$)`,
  "i",
);

/** The shell's prompt that a line starts with, such as `$ ` or `(venv) me@host:~$ `. */
export function promptOf(line: string): string | undefined {
  return USUAL.exec(line)?.[0];
}

/** Each line's prompt. A plain name, as in `app$ `, is one only in a block that starts with such. */
export function promptsIn(lines: readonly string[]): (string | undefined)[] {
  const hasNames = NAMED.test(lines[firstRowOf(lines)] ?? "");
  return lines.map((line) => promptOf(line) ?? (hasNames ? NAMED.exec(line)?.[0] : undefined));
}

/** The row after any blank lines and comments, or -1 if there is nothing else. */
export function firstRowOf(lines: readonly string[]): number {
  return lines.findIndex((line) => !/^\s*(#|$)/.test(line));
}
