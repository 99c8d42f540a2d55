#!/usr/bin/env node
import { runProgram } from "./commands/program.js";
import { reportError } from "./terminal/report.js";

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` that has seen enough is no fault.
  process.exit(error.code === "EPIPE" ? process.exitCode : reportError(error));
});
// All is written by then, and freeing a large book's memory would only take time.
process.once("beforeExit", () => process.exit());

runProgram();
