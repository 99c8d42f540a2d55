/** A place in a file. Lines and columns count from 1. */
export interface Position {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

export interface Fault {
  readonly at?: Position;
  readonly message: string;
  /** Shown below the message as it is, such as a diff. */
  readonly detail?: string;
}

export function formatPosition({ file, line, column }: Position): string {
  return [file, line, column].filter((value) => value !== undefined).join(":");
}

export function formatFault({ at, message, detail }: Fault): string {
  const headline = `${at ? formatPosition(at) : "tangle"}: ${message}`;
  return detail ? `${headline}\n${detail.replace(/\n$/, "")}` : headline;
}

export function asWarning(warning: Fault): Fault {
  return { ...warning, message: `warning: ${warning.message}` };
}

/** Everything that was wrong in one run. Status 1 blames the book or its files, 2 the call. */
export class TangleError extends Error {
  override readonly name = "TangleError";
  readonly faults: readonly Fault[];
  readonly status: 1 | 2;
  /** Those of a book that could not be read. They often explain its faults. */
  readonly warnings: readonly Fault[];

  constructor(faults: readonly Fault[], status: 1 | 2 = 1, warnings: readonly Fault[] = []) {
    const distinct = new Map(faults.map((fault) => [formatFault(fault), fault]));
    super([...distinct.keys()].join("\n"));
    this.faults = [...distinct.values()];
    this.status = status;
    this.warnings = warnings;
  }
}

export function fail(message: string, at?: Position): never {
  throw new TangleError([{ at, message }]);
}

export function wrongCall(message: string): never {
  throw new TangleError([{ message }], 2);
}

export function throwIfAny(faults: readonly Fault[]): void {
  if (faults.length > 0) throw new TangleError(faults);
}

/** Moves a caught error's faults to a list, so that the run can go on and report them all. */
export function collect(error: unknown, faults: Fault[]): void {
  if (!(error instanceof TangleError) || error.status === 2) throw error;
  for (const fault of error.faults) faults.push(fault);
}

export function systemErrorCode(error: unknown): string | undefined {
  return error instanceof Error && "syscall" in error && "code" in error
    ? String(error.code)
    : undefined;
}

/** Rethrows what the operating system refused as a fault at the file that the user knows. */
export function failOnFile(error: unknown, action: string, file: string): never {
  if (!(error instanceof Error) || !systemErrorCode(error)) throw error;
  const cause = /^\w+: ([^,]+)/.exec(error.message)?.[1] ?? error.message;
  fail(`cannot ${action}: ${cause}`, { file });
}
