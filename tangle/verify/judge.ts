import type { Position } from "../base/fault.js";
import type { Block, Chapter } from "../model/book.js";
import { nearMiss, parseHeader } from "../parse/markers.js";
import { promptsIn } from "../parse/prompts.js";
import { diffOf, endOfOutput, type Failure, faultOn, nameOf } from "./findings.js";
import { Matcher } from "./matcher.js";
import type { Outcome } from "./shell.js";
import { linesOf, loggedLinesOf, type Stage } from "./stage.js";
import { findLostInput } from "./typed-input.js";

// The shell parses what is between backticks only when it gets there.
const BAD_SUBSTITUTION = /^(ba)?sh: command substitution: .*syntax error/;
const NOT_FOUND = 127;
// Only a shell on a terminal prints this, so no job will.
const JOB_NUMBER = /^\[\d+\] \d+$/;

/** A command, and the output that the chapter shows for it. */
export interface Exchange {
  readonly at: Position;
  readonly command: string;
  /** False if the shell finds a syntax error in it. */
  readonly isWhole: boolean;
  readonly expected: readonly string[];
  readonly chapter: Chapter;
  readonly block: Block;
  /** Where in `block.lines` the output starts. */
  readonly row: number;
}

/** What is wrong, if the command did not do what the chapter shows. */
export function judge(exchange: Exchange, outcome: Outcome, stage: Stage): Failure | undefined {
  const { at, command, isWhole, expected, chapter, block, row } = exchange;
  const matcher = new Matcher(stage.settings.vary);
  const fail = (message: string, detail: string) => ({
    fault: faultOn(stage, at, message, detail),
  });
  const name = nameOf(command);
  // "..." alone matches anything, so only the status can tell that the command broke.
  if (outcome.status !== 0 && matcher.showsNothing(expected))
    return fail(`${name} ${outcome.description}`, endOfOutput(stage, outcome.output));
  const actual = linesOf(stage, outcome.output);
  const isShown = (lines: readonly string[]): boolean => matcher.matches(expected, lines);
  if (isShown(actual) || otherViews(outcome, stage).some(isShown)) return undefined;

  const lines = matcher.corrected(expected, actual);
  const diff = diffOf(expected, lines);
  if (!isWhole || actual.some((line) => BAD_SUBSTITUTION.test(line)))
    return fail(`the shell cannot parse ${name}`, diff);
  const lost = findLostInput(command, expected, lines);
  if (expected[lost]?.startsWith("# ")) {
    const cause = `${name} does not print line ${block.firstLine + row + lost}, which looks like a comment`;
    return fail(`${cause}; put it before the first command, or after a command on its line`, diff);
  }
  if (lost >= 0) {
    const cause = `line ${block.firstLine + row + lost} looks typed, and ${name} gets no input`;
    const remedy = "use a here-document or mark the fence ignore; if it is output, edit it by hand";
    return fail(`this block cannot be run: ${cause}; ${remedy}`, diff);
  }
  // A program that never started cannot show whether it would have read the lines below it.
  if (outcome.status === NOT_FOUND && expected.length > 0)
    return fail(`${name} printed something else, and did not find a program`, diff);
  if (outcome.hasStartedJob && lines.length < expected.filter((l) => !JOB_NUMBER.test(l)).length) {
    const cause = `${name} started a job, which may not have printed these lines yet`;
    return fail(`${cause}; to wait for them, drop the & and mark the fence background`, diff);
  }
  // Written into the chapter, a line with a prompt would be read as a command, and a header as a chunk.
  const prompts = promptsIn([...block.lines.slice(0, row), ...lines]).slice(row);
  const isMisread = (line: string) =>
    line.includes("\0") || parseHeader(line, "markdown") || nearMiss(line, "fence");
  const isWritable = !prompts.some(Boolean) && !lines.some(isMisread);
  const edit = isWritable ? { chapter, block, row, removes: expected.length, lines } : undefined;
  return { ...fail(`${name} printed something else`, diff), edit };
}

/** A chapter may also show what background jobs print, or every state of a progress bar. */
function otherViews({ output, outputOfJobs }: Outcome, stage: Stage): string[][] {
  const mixed = outputOfJobs === "" ? [] : [outputOfJobs + output, output + outputOfJobs];
  return [...mixed.map((text) => linesOf(stage, text)), loggedLinesOf(stage, output)];
}
