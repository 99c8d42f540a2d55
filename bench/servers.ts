import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { ENV } from "./measure.js";

/** Runs the work while a server is up, and then stops it and all that it started. */
export async function withServer<Result>(
  [command = "", ...args]: readonly string[],
  work: (url: string, pid: number) => Result | Promise<Result>,
): Promise<Result> {
  const child = spawn(command, args, {
    env: ENV,
    detached: true,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const closed = once(child, "close");
  try {
    for await (const line of createInterface({ input: child.stdout })) {
      const url = /^Serving .* at (\S+)/.exec(line)?.[1];
      if (url && child.pid) return await work(url, child.pid);
    }
    throw new Error(`${command} ${args.join(" ")} did not start`);
  } finally {
    if (child.pid && child.exitCode === null) process.kill(-child.pid, "SIGKILL");
    await closed;
  }
}

/** Milliseconds from starting a server to its first answer, which must have this status. */
export function timeToAnswer(command: readonly string[], path: string, status: number) {
  const start = performance.now();
  return withServer(command, async (url) => {
    const response = await fetch(url + path);
    if (response.status !== status) throw new Error(`${path} answered ${response.status}`);
    return performance.now() - start;
  });
}
