import { unifiedDiff } from "../base/diff.js";
import type { Fault, Position } from "../base/fault.js";
import type { BlockEdit } from "../edit/chapters.js";
import { linesOf, type Stage } from "./stage.js";

export const MOST_LINES_SHOWN = 200;
const MOST_CHARACTERS_SHOWN = 100_000;

export interface Failure {
  readonly fault: Fault;
  /** What would mend it, if it is only output that differs. */
  readonly edit?: BlockEdit;
}

export interface Findings {
  commands: number;
  readonly failures: Failure[];
  readonly warnings: Fault[];
}

export function noFindings(): Findings {
  return { commands: 0, failures: [], warnings: [] };
}

export function together(all: readonly Findings[]): Findings {
  return {
    commands: all.reduce((sum, { commands }) => sum + commands, 0),
    failures: all.flatMap(({ failures }) => failures),
    warnings: all.flatMap(({ warnings }) => warnings),
  };
}

export function faultOn(
  { label, relocate }: Stage,
  at: Position | undefined,
  message: string,
  detail = "",
): Fault {
  return {
    at,
    message: label ? `in ${label}, ${message}` : message,
    detail: relocate(detail),
  };
}

export function endOfOutput(stage: Stage, output: string): string {
  return linesOf(stage, output.slice(-MOST_CHARACTERS_SHOWN)).slice(-MOST_LINES_SHOWN).join("\n");
}

export function diffOf(shown: readonly string[], printed: readonly string[]): string {
  const text = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join("");
  return unifiedDiff(text(shown), text(printed), ["the chapter shows", "the command printed"]);
}

/** A command as messages name it. */
export function nameOf(command: string): string {
  return `\`${command.replace(/\s*\\?\n.*/s, " …")}\``;
}
