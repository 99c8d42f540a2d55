import { availableParallelism } from "node:os";
import type { Findings } from "./findings.js";
import type { InputProbe } from "./input-probe.js";

type Say = (line: string) => void;
/** The verifying of one part or exercise. */
export type Trial = (say: Say, probe?: InputProbe) => Promise<Findings>;

/** One run of a trial, whose lines wait until it is their turn to be shown. */
class Attempt {
  readonly lines: string[] = [];
  readonly findings: Promise<Findings>;
  private onLine?: () => void;

  constructor(trial: Trial) {
    this.findings = trial((line) => {
      this.lines.push(line);
      this.onLine?.();
    });
  }

  show(say: Say, alreadyShown = 0): Promise<Findings> {
    let shown = alreadyShown;
    this.onLine = () => {
      while (shown < this.lines.length) say(this.lines[shown++] ?? "");
    };
    this.onLine();
    return this.findings;
  }
}

/**
 * Runs a trial on each core, and shows their lines in order. Parts may share what cannot be seen from
 * here, such as a port or a file in /tmp. So a failure counts only if it happens again alone, and
 * after one, the remaining parts take turns.
 */
export async function runSideBySide(trials: readonly Trial[], say: Say): Promise<Findings[]> {
  const started: Attempt[] = [];
  let isHalted = false;
  const goOn = (hasPassed = true): void => {
    isHalted ||= !hasPassed;
    const trial = trials[started.length];
    if (isHalted || trial === undefined) return;
    const attempt = new Attempt(trial);
    started.push(attempt);
    attempt.findings.then(
      (findings) => goOn(passes(findings)),
      () => goOn(false),
    );
  };
  const lanes = Math.min(availableParallelism(), trials.length);
  for (let lane = 0; lanes > 1 && lane < lanes; lane++) goOn();

  const results: Findings[] = [];
  for (const [index, trial] of trials.entries()) {
    const attempt = started[index];
    let findings = await attempt?.show(say);
    if (!findings || !passes(findings)) {
      isHalted = true;
      await Promise.allSettled(started.map((other) => other.findings));
      findings = await new Attempt(trial).show(say, attempt?.lines.length);
      if (attempt && passes(findings)) say("  failed beside another part, and passed alone");
    }
    results.push(findings);
  }
  return results;
}

function passes({ failures }: Findings): boolean {
  return failures.length === 0;
}
