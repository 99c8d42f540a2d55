// Typed input can look like any output. So before `--update` takes lines from under a command, it
// runs the part again and offers that command some input, to see whether it reads.
import { formatPosition, type Position } from "../base/fault.js";
import type { Failure } from "./findings.js";
import type { Outcome, Shell } from "./shell.js";

// No question takes this for a yes.
const BAIT = " \x04";
const UNREAD = "tangle_verify_unread";

export class InputProbe {
  /** The places of the commands that have not yet been seen to leave their input alone. */
  private readonly inDoubt: Set<string>;

  constructor(failures: readonly Failure[]) {
    this.inDoubt = new Set(failures.filter(losesLines).map(({ fault }) => placeOf(fault.at)));
  }

  doubts(at: Position | undefined): boolean {
    return this.inDoubt.has(placeOf(at));
  }

  async run(at: Position, command: string, shell: Shell): Promise<Outcome> {
    const look = `(IFS= \\command read -r line; \\command echo "${UNREAD}$line")`;
    const script = ["{", command, look, "} <<'END'", BAIT, "END"].join("\n");
    const outcome = await shell.run(script, { isWhole: true });
    if (outcome.output.includes(UNREAD + BAIT)) this.inDoubt.delete(placeOf(at));
    return outcome;
  }

  /** The failure, without its edit if that could take away what was typed. */
  spare(failure: Failure): Failure {
    const { fault } = failure;
    if (!this.doubts(fault.at)) return failure;
    const cause = "it may read input, so the lines below it may be typed, and are left as they are";
    const remedy = "use a here-document or mark the fence ignore; if they are output, edit by hand";
    return { fault: { ...fault, message: `${fault.message}, but ${cause}; ${remedy}` } };
  }
}

function losesLines({ edit }: Failure): boolean {
  if (!edit) return false;
  const { block, row, removes, lines } = edit;
  // Only lines that are added below all that is shown are sure to be harmless.
  return block.lines.slice(row, row + removes).some((line, index) => line !== lines[index]);
}

function placeOf(at: Position | undefined): string {
  return at ? formatPosition(at) : "";
}
