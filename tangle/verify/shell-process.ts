import { appendFileSync, mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Duplex } from "node:stream";
import type { ShellProgram } from "./environment.js";
import { END_OF_REPLY, pause } from "./harness.js";
import { Job } from "./job.js";

/**
 * Runs lines as a script. It is named after the shell, so that `$0` and the shell's messages are
 * as in a terminal, and it leaves standard input free to be empty.
 */
export function startScript(
  shell: ShellProgram,
  notes: string,
  env: NodeJS.ProcessEnv,
  lines: readonly string[],
  channel: "pipe" | "ignore" = "ignore",
): { job: Job; script: string } {
  const cwd = mkdtempSync(join(notes, "script-"));
  const script = join(cwd, shell.name);
  writeFileSync(script, `${lines.join("\n")}\n`);
  const job = new Job(shell.path, [shell.name], {
    argv0: shell.name,
    cwd,
    env,
    stdio: ["ignore", "ignore", "ignore", channel],
  });
  return { job, script };
}

/** A shell whose script grows as it runs, so that each command stands at the top level. */
export class ShellProcess {
  readonly job: Job;
  private readonly script: string;
  private readonly channel: Duplex | undefined;
  private received = "";
  private onReply?: (reply: string | undefined) => void;

  constructor(
    private readonly shell: ShellProgram,
    notes: string,
    env: NodeJS.ProcessEnv,
    opening: readonly string[],
  ) {
    const { job, script } = startScript(shell, notes, env, [...opening, pause(shell)], "pipe");
    [this.job, this.script] = [job, script];
    const channel = job.child.stdio?.[3];
    this.channel = channel instanceof Duplex ? channel : undefined;
    // A channel breaks when the shell ends, and the job tells of that.
    this.channel?.on("error", () => {});
    this.channel?.setEncoding("utf8").on("data", (text: string) => this.receive(text));
    job.ended.then(() => this.onReply?.(undefined));
  }

  /** What the shell says before it next pauses; nothing if it ends first. */
  reply(): Promise<string | undefined> {
    return new Promise((resolve) => {
      this.onReply = resolve;
      if (this.job.ending) resolve(undefined);
    });
  }

  send(lines: readonly string[]): Promise<string | undefined> {
    appendFileSync(this.script, `${[...lines, pause(this.shell)].join("\n")}\n`);
    this.channel?.write("\n");
    return this.reply();
  }

  /** A paused shell then exits, as at the end of a terminal's input. */
  hangUp(): void {
    this.channel?.destroy();
  }

  private receive(text: string): void {
    this.received += text;
    if (!this.received.endsWith(END_OF_REPLY)) return;
    this.onReply?.(this.received.slice(0, -END_OF_REPLY.length));
    this.received = "";
  }
}
