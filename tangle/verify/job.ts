import { spawn } from "node:child_process";
import { closeSync, openSync, readFileSync, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { inMegabytes, MAX_COMMAND_OUTPUT_BYTES } from "../base/limits.js";

const POLL_MS = 15;
const GRACE_MS = 2000;

/** A process and all that it starts, in a process group of their own. */
export class Job {
  private static readonly alive = new Set<Job>();
  /** Set once the first process has ended. */
  ending?: { status: number; description: string };
  private readonly pid: number | undefined;

  /** Output goes to a file, which keeps both streams in order and cannot be held open by a child. */
  constructor(
    [program, ...args]: readonly [string, ...string[]],
    options: { cwd: string; env: NodeJS.ProcessEnv },
    private readonly log: string,
  ) {
    const output = openSync(log, "a");
    const child = spawn(program, args, {
      ...options,
      detached: true,
      stdio: ["ignore", output, output],
    });
    closeSync(output);
    this.pid = child.pid;
    child.on("error", ({ message }) => {
      this.ending = { status: 127, description: `could not start: ${message}` };
    });
    child.on("exit", (status, signal) => {
      const description = signal ? `was killed by ${signal}` : `exited with status ${status}`;
      this.ending = { status: status ?? 128, description };
    });
    Job.alive.add(this);
  }

  /** For the last moment of the process, when nothing can be waited for. */
  static killAll(): void {
    for (const job of Job.alive) job.signal("SIGKILL");
  }

  output(): string {
    return readFileSync(this.log).toString("utf8", 0, MAX_COMMAND_OUTPUT_BYTES);
  }

  /** Waits for the end, or until `isDone`. If a limit comes first, stops the job and says which. */
  async wait(seconds: number, isDone = () => false): Promise<string | undefined> {
    const deadline = performance.now() + seconds * 1000;
    for (; ; await sleep(POLL_MS)) {
      const isFlood = statSync(this.log).size > MAX_COMMAND_OUTPUT_BYTES;
      if (!isFlood && (this.ending || isDone())) return undefined;
      if (!isFlood && performance.now() < deadline) continue;
      await this.stop();
      return isFlood
        ? `printed more than ${inMegabytes(MAX_COMMAND_OUTPUT_BYTES)}`
        : `reached the time limit of ${seconds} s`;
    }
  }

  async stop(): Promise<void> {
    if (!Job.alive.has(this)) return;
    const deadline = performance.now() + GRACE_MS;
    this.signal("SIGTERM");
    while (this.signal(0) && performance.now() < deadline) await sleep(POLL_MS);
    this.signal("SIGKILL");
    while (!this.ending) await sleep(POLL_MS);
    Job.alive.delete(this);
  }

  private signal(signal: NodeJS.Signals | 0): boolean {
    try {
      return this.pid !== undefined && process.kill(-this.pid, signal);
    } catch {
      return false;
    }
  }
}
