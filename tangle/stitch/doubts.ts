import { formatPosition, throwIfAny } from "../base/fault.js";
import type { Visit } from "../expand/expand.js";
import { positionIn } from "../model/book.js";
import type { Alignment } from "./align.js";
import { findMoves, visitOf } from "./moved.js";
import type { Traced } from "./uses.js";

const MOST_SHOWN = 10;
// Up to this many rewritten lines are placed by their position alone.
const MOST_GUESSES = 40;

interface Doubt {
  /** In the edited file, from 0. */
  readonly line: number;
  readonly message: string;
}

/** Any alignment tangles back to the edited file, so only this check keeps code in its chunk. */
export function refuseIfInDoubt(traced: Traced, alignment: Alignment, file: string): void {
  const kinds = [findMoved, findRewritten, findJoined];
  // One cause brings the look of the later ones with it, so only the first is reported.
  for (const find of kinds) {
    const doubts = find(traced, alignment).slice(0, MOST_SHOWN);
    throwIfAny(doubts.map(({ line, message }) => ({ at: { file, line: line + 1 }, message })));
  }
}

/** Lines that now hold the code of two chunks. */
function findJoined({ origins }: Traced, { joins, found }: Alignment): Doubt[] {
  const firsts = new Map<number, Doubt>();
  for (const { line, upper, lower } of joins) {
    // A sign that is all that is left of a line may as well have been typed anew.
    if (isLost(found.get(upper)) || isLost(found.get(lower))) continue;
    const [left, right] = [origins[upper]?.at(-1)?.visit, origins[lower]?.[0]?.visit];
    if (!left || !right || left.use === right.use || firsts.has(line)) continue;
    const message = `this line joins code from ${describe(left)} and ${describe(right)}; break it where they meet, or make this edit in the chapter`;
    firsts.set(line, { line, message });
  }
  return [...firsts.values()];
}

/** The first long run of lines, from several chunks, that other text has replaced. */
function findRewritten(traced: Traced, alignment: Alignment): Doubt[] {
  const { becomes, inserted, found } = alignment;
  let run: { start: number; weight: number; hasText: boolean; other?: Visit } | undefined;
  for (let line = 0; line < becomes.length; line++) {
    const share = found.get(line);
    const lost = isLost(share);
    if (lost) run ??= { start: line, weight: 0, hasText: Boolean(inserted[line]?.length) };
    if (!run) continue;
    // A line that matches by chance does not end the run, but many do.
    if (share !== undefined) run.weight += lost ? 1 : -2;
    run.hasText ||= lost && [becomes[line], inserted[line + 1]].some((lines) => lines?.length);
    const [first, visit] = [visitOf(traced, run.start), visitOf(traced, line)];
    if (lost && visit?.definition !== first?.definition) run.other ??= visit;
    if (first && run.other && run.hasText && run.weight > MOST_GUESSES) {
      const message = `too much has changed from here on to tell the lines of ${describe(first)} from those of ${describe(run.other)}; stitch smaller edits, or make this one in the chapter`;
      return [{ line: linesBefore(alignment, run.start), message }];
    }
    if (run.weight <= 0) run = undefined;
  }
  return [];
}

function findMoved(traced: Traced, alignment: Alignment): Doubt[] {
  return findMoves(traced, alignment).flatMap(({ from, to }) => {
    const visit = visitOf(traced, from);
    if (!visit) return [];
    const message = `the code of ${describe(visit)} has moved here, into another chunk's place; move it back, or make this edit in the chapter`;
    return { line: to, message };
  });
}

function isLost(shareFound: number | undefined): boolean {
  return shareFound !== undefined && shareFound < 0.5;
}

function linesBefore({ becomes, inserted }: Alignment, line: number): number {
  return [...becomes.slice(0, line), ...inserted.slice(0, line)].flat().length;
}

function describe({ definition, index }: Visit): string {
  return `<<${definition.name}>> (${formatPosition(positionIn(definition, index))})`;
}
