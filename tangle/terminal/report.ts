import { asWarning, type Fault, formatFault, systemErrorCode, TangleError } from "../base/fault.js";

export function say(line: string): void {
  process.stdout.write(`${line}\n`);
}

export function warn(warnings: readonly Fault[]): void {
  for (const warning of warnings) process.stderr.write(`${formatFault(asWarning(warning))}\n`);
}

/** Prints an error and returns its exit status. Anything unexpected is a bug, and is rethrown. */
export function reportError(error: unknown): number {
  if (error instanceof TangleError) {
    warn(error.warnings);
    process.stderr.write(`${error.message}\n`);
    return error.status;
  }
  if (!(error instanceof Error) || !systemErrorCode(error)) throw error;
  return reportError(new TangleError([{ message: error.message }]));
}

/** Runs a command. If it fails, the faults are printed and decide the exit status. */
export function runToEnd(command: () => Promise<unknown>): void {
  command().catch((error: unknown) => {
    process.exitCode = reportError(error);
  });
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

export function droppedNote(files: number): string {
  return `dropped your text in ${count(files, "file")}; tangle undo brings it back`;
}
