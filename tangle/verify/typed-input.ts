// Lines that stand among a command's output, and that someone typed. In doubt a line counts as
// typed: the cost is an edit by hand, where the other mistake would lose the author's words.
import { nearest } from "../base/suggest.js";

const PROGRAM_PROMPT = new RegExp(
  `^(?:${[
    String.raw`>>>?|\?-|\s*\.{3,}[>:]?|\s+->`,
    // sqlite>, irb(main):001:0>, user=>, MariaDB [db]>, db=#, root@box:/#, app$
    String.raw`(?:\w+ (?=\[|[A-Z]:\\))?[\p{L}\d*(\[~][^\s<]{0,80}(?:>|[=\-(/~\])]#|(?<!\d)[$%])`,
    String.raw`irb\(.*\*|\S+@\S+(?: \S+)? ?[#%$]\]?|\[\S+@[^\]]*\]#|\[\d+\] pry\(.*\)[>*]|utop #`,
    String.raw`In \[\d*\]:|\((?:gdb|lldb|i?pdb|dlv|cmd)\)|[❯➜λ»]`,
  ].join("|")}) +\\S`,
  "iu",
);
/** A shell's prompt with a slip in it: indented, with no plain space after it, or with a new name. */
const NEAR_PROMPT = /^\s*(?:\([^)]*\) ?[\w./~-]*)?\$(?:\s+[^\s\d]|[a-z./]+(?: [^=]|$))/;
/** Prompts and comments, but also what npm, Markdown and test runners print. */
const SIGN = /^(?:[>#%] (?=\s*\S)|#\p{L})/u;
const QUESTION = /^\? \S|(?:\?|\[y(?:es)?\/no?\]|\(y(?:es)?\/no?\)):? +\S/i;
const LABEL = /^[^:]{1,80}: (?=\S)/;
const ASKS = /\b(enter|type|choose|select|your|(user)?name|pass(word|phrase)|login|guess)\b/i;
const END_OF_INPUT = /^$|^Traceback|EOF|end of (file|input)|^Abort/i;
const LAST_KEY = /^\s*(\^[DZ]|<?ctrl[-+][dz]>?)\s*$|\^D$/i;
const WANTED_INPUT =
  /\bEOFError\b|\bNo line found\b|unexpected end of (input|file)\b.*(read|stdin)/i;
const ONLY_READS = /^(cat\s*>>?\s*\S+|tee( -a)? \S+( ?> ?\S+)?|read( -r)?( \w+)*)$/;
const SPACE_AFTER_BACKSLASH = /\\[ \t]+$/;
const DELIMITER = /<<-?\s*['"\\]?(\w+)/g;

/** The index of the first typed line that `shown` has and `corrected` would lose, or -1. */
export function findLostInput(
  command: string,
  shown: readonly string[],
  corrected: readonly string[],
): number {
  const tookInput =
    ONLY_READS.test(command) ||
    endedEarly(command, shown) ||
    shown.some((line) => LAST_KEY.test(line)) ||
    corrected.some((line) => WANTED_INPUT.test(line) && !shown.includes(line));
  const kept = new Map<string, number>();
  for (const line of corrected) kept.set(line.trimEnd(), (kept.get(line.trimEnd()) ?? 0) + 1);
  return shown.findIndex((line, index) => {
    const copies = kept.get(line.trimEnd()) ?? 0;
    kept.set(line.trimEnd(), copies - 1);
    if (copies > 0) return false;
    if (tookInput || runsOn(line, shown[index + 1], corrected)) return true;
    if (SIGN.test(line)) return !hasSuccessor(line, shown, corrected);
    if ([PROGRAM_PROMPT, NEAR_PROMPT, QUESTION].some((look) => look.test(line))) return true;
    return isAnswer(line, shown[index + 1], corrected);
  });
}

/** Whether a slip has left the rest of the command among its output. */
function endedEarly(command: string, shown: readonly string[]): boolean {
  const delimiters = [...command.matchAll(DELIMITER)].map(([, word]) => word);
  const isDelimiter = (line: string): boolean =>
    delimiters.includes(line.replace(/^> /, "").trim());
  return SPACE_AFTER_BACKSLASH.test(command) || shown.some(isDelimiter);
}

/** Whether the command itself prints such lines, and as many. A prompt that gets no input is one. */
function hasSuccessor(line: string, shown: readonly string[], printed: readonly string[]): boolean {
  const isAlike = (other: string): boolean => SIGN.test(other) && other[0] === line[0];
  const alike = printed.filter(isAlike);
  if (alike.length < shown.filter(isAlike).length) return false;
  return line.startsWith("#") || alike.length > 1 || nearest(line, alike) !== undefined;
}

/** With nobody to press Enter, what a program says next follows its prompt on the same line. */
function runsOn(line: string, next = "", printed: readonly string[]): boolean {
  const word = next.trim().split(" ")[0] ?? "";
  if (word.length < 2 || line.includes(word) || printed.some((other) => other.startsWith(word)))
    return false;
  return printed.some(
    (other) => other.indexOf(word) > 1 && line.startsWith(other.slice(0, other.indexOf(word))),
  );
}

/** As in "Name: Ada". With no input, nothing follows the label but the program's next words. */
function isAnswer(line: string, next: string | undefined, printed: readonly string[]): boolean {
  const label = LABEL.exec(line)?.[0].trimEnd();
  if (label === undefined) return false;
  const rest = printed
    .find((other) => other.includes(label))
    ?.split(label)[1]
    ?.trim();
  if (rest === undefined) return ASKS.test(label);
  const nextWord = next?.trim().split(" ")[0];
  const isRunOn = nextWord && rest.startsWith(nextWord) && !line.includes(nextWord);
  return END_OF_INPUT.test(rest) || Boolean(isRunOn);
}
