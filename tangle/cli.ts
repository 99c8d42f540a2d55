#!/usr/bin/env node
import { readPlainCall } from "./plain-call.js";
import { reportError, runToEnd } from "./report.js";

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` that has seen enough is no fault.
  process.exit(error.code === "EPIPE" ? process.exitCode : reportError(error));
});
// All is written by then, and freeing a large book's memory would only take time.
process.once("beforeExit", () => process.exit());

const call = readPlainCall(process.argv.slice(2));
if (call) {
  runToEnd(async () => (await import("./commands/tangle.js")).run(call.paths, call.options));
} else {
  import("./program.js").then(({ runProgram }) => runProgram());
}
