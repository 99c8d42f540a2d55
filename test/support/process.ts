import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { CLEAN_ENV, ROOT } from "./sandbox.js";

/** Starts a long-running command in a process group of its own. The caller stops it. */
export function launch(command, args, { env, cwd = ROOT } = {}) {
  const child = spawn(command, args, { cwd, env: { ...CLEAN_ENV, ...env }, detached: true });
  const closed = once(child, "close").then(([status, signal]) => status ?? signal);
  let [output, seen] = ["", 0];
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => {
      output += text;
    });
  }
  return {
    child,
    closed,
    output: () => output,
    /** Waits for output that comes after what the last call matched. */
    async next(pattern) {
      const look = () => pattern.exec(output.slice(seen));
      const hasEnded = () => child.stdout.closed && child.stderr.closed;
      await until(() => look() || hasEnded()).catch(() => {});
      const match = look();
      if (!match) throw new Error(`no ${pattern} in:\n${output.slice(seen)}`);
      seen += match.index + match[0].length;
      return match[1] ?? match[0];
    },
    stop(signal = "SIGKILL") {
      try {
        process.kill(-child.pid, signal);
      } catch {
        // It has already gone.
      }
      return closed;
    },
  };
}

/** The same, stopped when the test ends. */
export function background(command, args, options) {
  const running = launch(command, args, options);
  onTestFinished(() => running.stop());
  return running;
}

export const SERVING = /Serving .* at (\S+)\n/;

/** Polls until something holds. The limit only catches hangs. */
export async function until(holds) {
  for (const deadline = Date.now() + 90_000; !(await holds()); ) {
    if (Date.now() > deadline) throw new Error(`never true: ${holds}`);
    await new Promise((resume) => setTimeout(resume, 15));
  }
}
