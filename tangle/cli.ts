#!/usr/bin/env node
import { reportError, runToEnd } from "./terminal/report.js";

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` that has seen enough is no fault.
  process.exit(error.code === "EPIPE" ? process.exitCode : reportError(error));
});
// All is written by then, and freeing a large book's memory would only take time.
process.once("beforeExit", () => process.exit());

runToEnd(async () => {
  // The commonest call has no arguments, and loading their parser would take a tenth of its time.
  if (process.argv.length === 2) return (await import("./commands/tangle.js")).run([], {});
  return (await import("./commands/program.js")).runProgram();
});
