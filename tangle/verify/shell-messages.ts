// A shell that reads a script says where an error is. One in a terminal does not.

const PLACE = /(?<![\w./-])(bash|sh): (?:eval: )?(?:line )?(\d+): (?:eval: )?/;
const QUOTED_SOURCE = /^(?:bash|sh): eval: line \d+: `.*'$/;

/** Line 1 is never the transcript's: it is a shell that the command started. */
export function asInTerminal(lines: readonly string[]): string[] {
  return lines.map((line) =>
    line.replace(PLACE, (whole, name, number) => (number === "1" ? whole : `${name}: `)),
  );
}

export function withoutQuotedSource(lines: readonly string[]): string[] {
  return lines.filter((line) => !QUOTED_SOURCE.test(line));
}

export function withoutPlace(line: string): string {
  return line.replace(PLACE, "$1: ");
}
