import { compareLists } from "../base/diff.js";
import { nearest } from "../base/suggest.js";
import { withoutPlace } from "./shell-messages.js";

const ANY_LINES = "...";

/** Compares the output that a chapter shows with the output that a command gave. */
export class Matcher {
  private readonly varying: readonly RegExp[];

  constructor(vary: readonly string[]) {
    this.varying = vary.map((pattern) => new RegExp(pattern, "g"));
  }

  matches(expected: readonly string[], actual: readonly string[]): boolean {
    const [wanted, got] = [this.keys(expected), this.keys(actual)];
    // As for a glob: on a miss, the latest "..." takes one more line.
    let [next, wildcard, resume] = [0, -1, 0];
    for (let index = 0; index < got.length; ) {
      if (wanted[next] === ANY_LINES) [wildcard, resume] = [next++, index];
      else if (wanted[next] === got[index]) [next, index] = [next + 1, index + 1];
      else if (wildcard < 0) return false;
      else [next, index] = [wildcard + 1, ++resume];
    }
    return wanted.slice(next).every((line) => line === ANY_LINES);
  }

  /** Whether the expected lines are there in order, among any others. */
  haveAppeared(expected: readonly string[], actual: readonly string[]): boolean {
    return this.matches([ANY_LINES, ...expected.flatMap((line) => [line, ANY_LINES])], actual);
  }

  showsNothing(expected: readonly string[]): boolean {
    return expected.length > 0 && this.keys(expected).every((line) => line === ANY_LINES);
  }

  /** The expected lines with the least change that makes them true, keeping each "..." if it can. */
  corrected(expected: readonly string[], actual: readonly string[]): readonly string[] {
    const stretches = compareLists(this.keys(expected), this.keys(actual));
    const merged = stretches.flatMap(({ same, from, fromEnd, to, toEnd }) => {
      const [shown, got] = [expected.slice(from, fromEnd), actual.slice(to, toEnd)];
      if (same || this.matches(shown, got)) return shown;
      const guess = shown.map((line) =>
        line.trimEnd() === ANY_LINES ? line : (nearest(line, got) ?? line),
      );
      return this.matches(guess, got) ? guess : got;
    });
    return this.matches(merged, actual) ? merged : actual;
  }

  private keys(lines: readonly string[]): string[] {
    const hide = (line: string, pattern: RegExp, index: number): string =>
      // A private-use character, so that a later pattern for digits cannot match the mask.
      line.replace(pattern, (text) => (text === "" ? "" : String.fromCharCode(0xe000 + index)));
    return lines
      .map((line) => withoutPlace(line.trimEnd()))
      .map((line) => (line === ANY_LINES ? line : this.varying.reduce(hide, line)));
  }
}
