import { stripVTControlCharacters } from "node:util";
import type { Settings } from "../parse/settings.js";
import { withoutBlankEnd } from "../parse/transcripts.js";
import type { Ports } from "./ports.js";
import { screenOf } from "./screen.js";
import { asInTerminal, withoutQuotedSource } from "./shell-messages.js";

/** A prepared folder, and all that is needed to run commands in it. */
export interface Stage {
  /** What a fault says that it happened in, such as "part 2". */
  readonly label: string | undefined;
  /** The scratch copy of the project, and a folder outside it for logs. */
  readonly folder: string;
  readonly notes: string;
  readonly env: NodeJS.ProcessEnv;
  readonly settings: Settings;
  readonly ports: Ports;
  /** Turns positions in tangled files into positions in chapters. */
  readonly relocate: (text: string) => string;
  /** Is told of each command as it starts. */
  readonly announce: (line: string) => void;
}

/** Output as a reader would see it, in their own folder and on the book's ports. */
export function linesOf(stage: Stage, output: string): string[] {
  return localised(stage, withoutQuotedSource(screenOf(output)));
}

/** The same as a log keeps it, with a line for each state of a progress bar. */
export function loggedLinesOf(stage: Stage, output: string): string[] {
  return localised(stage, stripVTControlCharacters(output).split(/\r\n?|\n/));
}

function localised({ folder, ports }: Stage, lines: readonly string[]): string[] {
  const text = asInTerminal(lines)
    .join("\n")
    .replaceAll(`file://${folder}/`, "")
    .replaceAll(`${folder}/`, "")
    .replaceAll(folder, ".");
  return withoutBlankEnd(
    ports
      .restore(text)
      .split("\n")
      .map((line) => line.trimEnd()),
  );
}
