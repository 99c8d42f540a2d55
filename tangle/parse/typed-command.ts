// Which of a transcript's lines are one command.
import { firstRowOf, promptOf, promptsIn } from "./prompts.js";
import { openingIn } from "./shell-syntax.js";

export interface TypedCommand {
  /** Its first row in the block, and the row after its last. */
  readonly row: number;
  readonly end: number;
  /** As the reader types them, with no prompts. */
  readonly lines: readonly string[];
  /** False if the block ends first. */
  readonly isFinished: boolean;
}

/** Yields a text to ask whether it is unfinished, so that a shell or a guess can answer. */
type Reading = Generator<string, TypedCommand, boolean>;

const SECOND_PROMPT = /^>(?: |$)/;
const ENDS_IN_BACKSLASH = /(?<!\\)(?:\\\\)*\\$/;
const REDIRECTION = /^> +(?!-|\w+:\/\/)\S*[./]\S+(?: +2>\S+)?$/;

export function* readCommand(block: readonly string[], row: number, prompt: string): Reading {
  const first = (block[row] ?? "").slice(prompt.length);
  const bare = yield* readOn(block, row, first, (line) => line.replace(SECOND_PROMPT, ""));
  if (!meansItsArrows(block, bare)) return bare;
  const literal = yield* readOn(block, row, first, (line) => line);
  return literal.isFinished ? literal : bare;
}

function* readOn(
  block: readonly string[],
  row: number,
  first: string,
  typedIn: (line: string) => string,
): Reading {
  const lines = [first];
  for (let end = row + 1; ; end++) {
    const text = lines.join("\n");
    // The shell lets a file end in a backslash, so it cannot be asked. In a comment, one is only text.
    const isContinued = ENDS_IN_BACKSLASH.test(lines.at(-1) ?? "") && openingIn(text) !== undefined;
    const isFinished = !isContinued && !(yield text);
    if (isFinished || end === block.length) return { row, end, lines, isFinished };
    lines.push(typedIn(block[end] ?? ""));
  }
}

/** Whether `> ` is part of the command, as a quotation in a here-document or a redirection is. */
function meansItsArrows(block: readonly string[], { row, end, lines }: TypedCommand): boolean {
  const [first = ""] = lines;
  const rest = block.slice(row + 1, end).filter((line) => line !== "");
  const prompted = rest.map((line) => SECOND_PROMPT.test(line));
  if (!prompted.includes(true)) return false;
  if (prompted.includes(false)) return !prompted[0] || openingIn(first) === "text";
  const showsNothing = !block[end]?.trim() || promptOf(block[end]) !== undefined;
  return showsNothing && first.endsWith("\\") && REDIRECTION.test(rest.join("\n"));
}

/** A block's commands, as far as they can be told without a shell. */
export function guessCommands(block: readonly string[]): TypedCommand[] {
  const commands: TypedCommand[] = [];
  const prompts = promptsIn(block);
  for (let row = Math.max(0, firstRowOf(block)); row < block.length; row++) {
    const prompt = prompts[row];
    if (prompt === undefined || prompt === block[row]) continue;
    const reading = readCommand(block, row, prompt);
    let next = reading.next();
    while (!next.done) next = reading.next(openingIn(next.value) !== undefined);
    const { isFinished, lines } = next.value;
    // A wrong guess must not turn the rest of the block into something to paste.
    const command = isFinished
      ? next.value
      : { row, end: row + 1, lines: lines.slice(0, 1), isFinished };
    commands.push(command);
    row = command.end - 1;
  }
  return commands;
}
