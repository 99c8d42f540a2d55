import { copyFileSync, existsSync, mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fail } from "../base/fault.js";
import { SECONDS_TO_STOP } from "../base/limits.js";
import { findShell } from "./environment.js";
import * as harness from "./harness.js";
import { type Ending, type Job, waitFor } from "./job.js";
import { Log } from "./log.js";
import { ShellProcess, startScript } from "./shell-process.js";
import type { Stage } from "./stage.js";

const WANTS_MORE = /unexpected (token `)?EOF|end.of.file|Unterminated|Missing '|EOF in/;

export interface Outcome extends Ending {
  readonly output: string;
  /** What the background jobs of earlier commands printed meanwhile. */
  readonly outputOfJobs: string;
  readonly hasStartedJob: boolean;
  /** Why it was stopped, with its shell. */
  readonly limit?: string;
}

/** A reader's terminal: one shell, in which each command has a time limit and no input. */
export class Shell {
  private readonly program = findShell();
  private readonly notes: string;
  private readonly stateFile: string;
  /** The last is the one in use. Those before it have exited, and may have left jobs. */
  private readonly processes: ShellProcess[] = [];
  private readonly logsOfJobs: Log[] = [];
  private traces = harness.NO_TRACES;
  private files = 0;

  constructor(private readonly stage: Stage) {
    this.notes = mkdtempSync(join(stage.notes, "shell-"));
    this.stateFile = join(this.notes, "state");
  }

  /** Runs nothing. The living shell is asked, since its aliases and options change the answer. */
  async parse(command: string): Promise<"whole" | "unfinished" | "wrong"> {
    const complaint = await this.complaintOf(command);
    if (complaint) return WANTS_MORE.test(complaint.split("\n", 1).join()) ? "unfinished" : "wrong";
    // A plain sh lets a here-document end with the file. It shows by swallowing a stray word.
    const isSwallowing = command.includes("<<") && !(await this.complaintOf(`${command}\nthen`));
    return isSwallowing ? "unfinished" : "whole";
  }

  /** A command that is not whole could swallow the harness or upset the parser, so it is kept apart. */
  async run(command: string, { isWhole }: { isWhole: boolean }): Promise<Outcome> {
    const shell = await this.living();
    const log = new Log(this.newFile());
    const replied = shell.send([
      harness.beforeCommand(log.path, this.traces),
      isWhole ? command : `(\\command eval ${harness.quote(command)})`,
      harness.afterCommand(this.program, this.stateFile),
    ]);
    const { timeout } = this.stage.settings;
    const excess = () => [log, ...this.logsOfJobs].map((each) => each.excess()).find(Boolean);
    const late = (seconds: number) =>
      seconds < timeout ? undefined : `reached the time limit of ${timeout} s`;
    const limit = (await waitFor(replied, (seconds) => excess() ?? late(seconds))) ?? excess();
    if (limit) await shell.job.stop();

    const reply = await replied;
    const ending = reply === undefined ? await shell.job.ended : undefined;
    const { lastJob } = this.traces;
    this.traces = ending
      ? { ...harness.NO_TRACES, status: ending.status }
      : harness.readTraces(reply ?? "");
    const outputOfJobs = this.logsOfJobs.map((each) => each.news()).join("");
    const hasStartedJob = ![lastJob, ""].includes(this.traces.lastJob);
    if (this.traces.lastJob !== lastJob) this.logsOfJobs.push(log);
    const { status } = this.traces;
    const description = ending?.description ?? `exited with status ${status}`;
    return { status, description, output: log.all(), outputOfJobs, hasStartedJob, limit };
  }

  /** Starts a command in a second terminal, which begins as a copy of this one. */
  startApart(command: string): { job: Job; log: Log } {
    const log = new Log(this.newFile());
    const { env, lines } = this.opening();
    const script = [...lines, harness.beforeCommand(log.path, this.traces), command];
    return { job: startScript(this.program, this.notes, env, script).job, log };
  }

  /** Lets the shell run its trap on EXIT, then stops whatever any command has left running. */
  async close(): Promise<void> {
    const close = async (shell: ShellProcess): Promise<void> => {
      shell.hangUp();
      await waitFor(shell.job.ended, (seconds) => seconds > SECONDS_TO_STOP);
      await shell.job.stop();
    };
    await Promise.all(this.processes.map(close));
  }

  private async complaintOf(command: string): Promise<string> {
    const file = this.newFile();
    writeFileSync(file, `${harness.PARSE_ONLY}\n${command}\n`);
    const reply = await (await this.living()).send([harness.complainOf(this.program, file)]);
    return reply ?? this.complaintOf(command);
  }

  /** After `exit`, or a failure under `set -e`, a new shell takes over from the old one. */
  private async living(): Promise<ShellProcess> {
    const current = this.processes.at(-1);
    if (current && !current.job.ending) return current;
    const { env, lines } = this.opening();
    const opening = [harness.openChannel(this.program, this.stateFile), ...lines];
    const shell = new ShellProcess(this.program, this.notes, env, opening);
    this.processes.push(shell);
    if ((await shell.reply()) !== undefined) return shell;
    return fail(`the shell ${this.program.path} ${(await shell.job.ended).description}`);
  }

  private opening(): { env: NodeJS.ProcessEnv; lines: string[] } {
    const { folder, env } = this.stage;
    if (!existsSync(this.stateFile)) {
      const aliases = this.program.isBash ? ["shopt -s expand_aliases"] : [];
      return { env, lines: [...aliases, harness.enter(folder)] };
    }
    const state = this.newFile();
    copyFileSync(this.stateFile, state);
    // The state has every variable, and one that was unset must not come back.
    return { env: {}, lines: [harness.enter(folder), harness.restoreState(state)] };
  }

  private newFile(): string {
    return join(this.notes, String(this.files++));
  }
}
