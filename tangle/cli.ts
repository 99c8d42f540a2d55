#!/usr/bin/env node
import { CommanderError } from "commander";
import { createProgram } from "./program.js";
import { reportError } from "./report.js";

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` that has seen enough is no fault.
  process.exit(error.code === "EPIPE" ? process.exitCode : reportError(error));
});

createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    // Commander has already printed its help or its complaint.
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
    else process.exitCode = reportError(error);
  });
