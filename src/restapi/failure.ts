/** Something that the person running the program can mend. It is shown without a stack. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly exitStatus: 1 | 2 = 1,
  ) {
    super(message);
  }
}

export function exitWith(error: unknown): never {
  console.error(error instanceof Failure ? error.message : error);
  process.exit(error instanceof Failure ? error.exitStatus : 1);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
