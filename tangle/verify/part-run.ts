import { stripVTControlCharacters } from "node:util";
import { unifiedDiff } from "../base/diff.js";
import type { Fault, Position } from "../base/fault.js";
import type { BlockEdit } from "../edit/chapters.js";
import type { Settings } from "../parse/settings.js";
import { PROMPT, type Step, type Transcript, withoutBlankEnd } from "../parse/transcripts.js";
import { say } from "../terminal/report.js";
import type { Job } from "./job.js";
import { Matcher } from "./matcher.js";
import type { Ports } from "./ports.js";
import { Shell } from "./shell.js";

const MOST_LINES_SHOWN = 200;

export interface Findings {
  commands: number;
  readonly faults: Fault[];
  /** Outputs that differ: each as a fault, and as the edit that would mend it. */
  readonly mismatches: { fault: Fault; edit?: BlockEdit }[];
}

export interface Stage {
  readonly part: number;
  /** The scratch copy of the project, and a folder beside it for logs. */
  readonly folder: string;
  readonly notes: string;
  readonly settings: Settings;
  readonly ports: Ports;
  /** Turns positions in tangled files into positions in chapters. */
  readonly relocate: (text: string) => string;
}

/** Runs commands against one part's scratch folder. */
export class PartRun {
  private readonly matcher: Matcher;

  constructor(
    private readonly stage: Stage,
    private readonly findings: Findings,
  ) {
    this.matcher = new Matcher(stage.settings.vary);
  }

  /** Runs the `verify:` commands, as far as the first that fails. */
  async check(): Promise<boolean> {
    const { settings } = this.stage;
    return this.inShell(async (shell) => {
      for (const command of settings.verify) {
        const job = this.start(shell, command);
        const trouble =
          (await job.wait(settings.timeout)) ?? (job.ending?.status && job.ending.description);
        if (trouble)
          return this.report(
            settings.positionOf("verify"),
            `${firstLine(command)} ${trouble}`,
            job,
          );
      }
      return true;
    });
  }

  /** Runs a chapter's commands. Without its server, the rest of a chapter could only be noise. */
  async follow(transcript: Transcript): Promise<boolean> {
    return this.inShell(async (shell) => {
      let server: { step: Step; job: Job } | undefined;
      for (const step of transcript.steps) {
        if (step.block.fence?.info.includes("background")) {
          await server?.job.stop();
          server = undefined;
        }
        const job = this.start(shell, step.command, step);
        if (step.isServer && !(await this.awaitReady(step, job))) return false;
        if (step.isServer) server = { step, job };
        const limit = step.isServer ? undefined : await job.wait(this.stage.settings.timeout);
        if (server?.job.ending) {
          return this.report(
            server.step.at,
            `the server ${server.job.ending.description} while it was needed`,
            server.job,
          );
        }
        if (limit) this.report(step.at, `${firstLine(step.command)} ${limit}`, job);
        else if (!step.isServer) this.compare(step, job, transcript);
      }
      return true;
    });
  }

  private async awaitReady({ at, expected }: Step, job: Job): Promise<boolean> {
    const isReady = (): boolean => this.matcher.haveAppeared(expected, this.linesOf(job));
    const trouble =
      (await job.wait(this.stage.settings.timeout, isReady)) ?? job.ending?.description;
    if (!trouble || (job.ending && isReady())) return true;
    const diff = this.diff(expected, this.linesOf(job).slice(-MOST_LINES_SHOWN));
    this.findings.faults.push(this.fault(at, `the server never got ready: it ${trouble}`, diff));
    return false;
  }

  private compare(
    { at, command, expected, block, row }: Step,
    job: Job,
    { chapter }: Transcript,
  ): void {
    const actual = this.linesOf(job);
    if (!this.matcher.matches(expected, actual)) {
      const lines = this.matcher.corrected(expected, actual);
      const fault = this.fault(
        at,
        `${firstLine(command)} printed something else`,
        this.diff(expected, lines),
      );
      // Written into the chapter, such a line would be run as a command.
      const isWritable = !lines.some((line) => line.startsWith(PROMPT) || line.includes("\0"));
      const edit = { chapter, block, row, removes: expected.length, lines };
      this.findings.mismatches.push({ fault, edit: isWritable ? edit : undefined });
    } else if (job.ending?.status && this.matcher.showsNothing(expected)) {
      // "..." alone matches anything, so only the status can tell that the command broke.
      this.report(at, `${firstLine(command)} ${job.ending.description}`, job);
    }
  }

  private start(shell: Shell, command: string, step?: Step): Job {
    say(`  ${step ? `${step.at.file}:${step.at.line}: ` : ""}${firstLine(command)}`);
    this.findings.commands++;
    return shell.start(this.stage.ports.swap(command), step);
  }

  private async inShell(work: (shell: Shell) => Promise<boolean>): Promise<boolean> {
    const shell = new Shell(this.stage.folder, this.stage.notes);
    try {
      return await work(shell);
    } finally {
      await shell.close();
    }
  }

  /** A job's output as a reader would see it, in their own folder and on the book's ports. */
  private linesOf(job: Job): string[] {
    const { folder, ports } = this.stage;
    const text = stripVTControlCharacters(job.output())
      .replaceAll(`file://${folder}/`, "")
      .replaceAll(`${folder}/`, "")
      .replaceAll(folder, ".");
    return withoutBlankEnd(
      ports
        .restore(text)
        .split(/\r\n?|\n/)
        .map((line) => line.trimEnd()),
    );
  }

  private diff(shown: readonly string[], printed: readonly string[]): string {
    const text = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join("");
    return unifiedDiff(text(shown), text(printed), ["the chapter shows", "the command printed"]);
  }

  private report(at: Position | undefined, message: string, job: Job): false {
    this.findings.faults.push(
      this.fault(at, message, this.linesOf(job).slice(-MOST_LINES_SHOWN).join("\n")),
    );
    return false;
  }

  private fault(at: Position | undefined, message: string, detail: string): Fault {
    const { part, relocate } = this.stage;
    return {
      at,
      message: part > 0 ? `in part ${part}, ${message}` : message,
      detail: relocate(detail),
    };
  }
}

function firstLine(command: string): string {
  return `\`${command.replace(/\s*\\\n.*/s, " …")}\``;
}
