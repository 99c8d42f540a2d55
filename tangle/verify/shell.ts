import { existsSync, mkdtempSync } from "node:fs";
import { delimiter, join } from "node:path";
import { Job } from "./job.js";

// What npm and git tell their children about the real folder, and what would defeat `ports:`.
const NOT_INHERITED =
  /^(npm_(package_.*|lifecycle_.*|config_(local_prefix|loglevel))|INIT_CWD|GIT_(DIR|WORK_TREE|INDEX_FILE)|FORCE_COLOR|PORT)$/;

/**
 * A reader's terminal. Each command is a process of its own, with a time limit and no input, but
 * variables, the working directory and `$?` carry over to the next.
 */
export class Shell {
  private readonly jobs: Job[] = [];
  private readonly folder: string;
  private previous?: Job;

  constructor(
    private readonly cwd: string,
    notes: string,
  ) {
    this.folder = mkdtempSync(join(notes, "shell-"));
  }

  start(command: string, { isServer = false } = {}): Job {
    const script = [
      'if [ -f "$1" ]; then . "$1"; cd "$PWD"; fi',
      // A server runs in a terminal of its own, so it leaves nothing for the next command.
      isServer ? "" : `trap "export -p > \\"\\$1\\"" EXIT`,
      `set -a; (exit ${this.previous?.ending?.status ?? 0})`,
      'eval "$2"',
    ];
    const inherited = Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name));
    const env = {
      ...Object.fromEntries(inherited),
      NO_COLOR: "1",
      npm_config_update_notifier: "false",
    };
    const shell = findShell();
    const args = ["-c", script.join("\n"), shell, join(this.folder, "variables"), command];
    const job = new Job(
      [shell, ...args],
      { cwd: this.cwd, env },
      join(this.folder, `${this.jobs.length}.log`),
    );
    this.jobs.push(job);
    if (!isServer) this.previous = job;
    return job;
  }

  /** Stops whatever any command has left running. */
  async close(): Promise<void> {
    await Promise.all(this.jobs.map((job) => job.stop()));
  }
}

function findShell(): string {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  return folders.some((folder) => existsSync(join(folder, "bash"))) ? "bash" : "sh";
}
