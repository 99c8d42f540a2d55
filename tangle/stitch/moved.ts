import { groupBy } from "../base/group.js";
import { linesOf } from "../base/lines.js";
import type { Visit } from "../expand/expand.js";
import { mainSpan } from "../locate/origin.js";
import type { Alignment } from "./align.js";
import { WORD } from "./tokens.js";
import type { Traced } from "./uses.js";

// Enough words in a row to tell apart chunks that are made of the same few lines.
const PHRASE_LENGTH = 8;
// Up to this many lines may pass from chunk to chunk in one edit.
const MOST_TRADED = 40;

/** An old line, and where it seems to be in the edited file. */
export interface Move {
  readonly from: number;
  readonly to: number;
}

/** A line's words, and the chunk that it stands in. An added line may join either of two. */
interface Placed {
  readonly words: readonly string[];
  readonly chunks: readonly (string | undefined)[];
}

/** Code that the alignment would put in another chunk's place, as when functions are reordered. */
export function findMoves(traced: Traced, { becomes, inserted, found }: Alignment): Move[] {
  const place = (text: string, ...lines: number[]): Placed => ({
    words: text.match(WORD) ?? [],
    chunks: lines.map((line) => visitOf(traced, line)?.definition.name),
  });
  const old = linesOf(traced.file.text).map((text, line) => place(text, line));
  const fresh = inserted.flatMap((added, line) => [
    ...added.map((text) => place(text, line - 1, line)),
    ...(becomes[line] ?? []).map((text) => place(text, line)),
  ]);
  const moves = movedChunks(old, fresh);
  if (moves.length > 0) return moves;
  const traded = tradedLines(old, fresh, (line) => found.get(line) !== 1);
  return traded.length > MOST_TRADED ? traded.slice(0, 1) : [];
}

/** A line of each chunk that has more of its telling lines elsewhere than at home. */
function movedChunks(old: readonly Placed[], fresh: readonly Placed[]): Move[] {
  const marks = marksOf(old);
  const owners = new Map<string, string | undefined>();
  marks.forEach(({ short, phrases }, line) => {
    const name = old[line]?.chunks[0];
    for (const mark of short.concat(phrases)) {
      owners.set(mark, owners.has(mark) && owners.get(mark) !== name ? undefined : name);
    }
  });
  const isTelling = (mark: string): boolean => owners.get(mark) !== undefined;

  const [stayed, strayed] = [new Set<string>(), new Map<string, number>()];
  marksOf(fresh).forEach(({ short, phrases }, line) => {
    for (const mark of short.concat(phrases).filter(isTelling)) {
      if (fresh[line]?.chunks.includes(owners.get(mark))) stayed.add(mark);
      else if (!strayed.has(mark)) strayed.set(mark, line);
    }
  });

  const fates = marks.map(({ short, phrases }, from) => {
    const own = (short.some(isTelling) ? short : phrases).filter(isTelling);
    const places = own.flatMap((mark) => (stayed.has(mark) ? [] : (strayed.get(mark) ?? [])));
    const to = places.length > 1 && 2 * places.length >= own.length ? places[0] : undefined;
    return { from, to, isKept: to === undefined && own.some((mark) => stayed.has(mark)) };
  });
  return [...groupBy(fates, ({ from }) => old[from]?.chunks[0]).values()].flatMap((own) => {
    const moves = own.flatMap(({ from, to }) => (to === undefined ? [] : { from, to }));
    return moves.length > own.filter(({ isKept }) => isKept).length ? moves.slice(0, 1) : [];
  });
}

/** What each line can be known by: its words alone, in pairs, together, and after earlier ones. */
function marksOf(lines: readonly Placed[]): { short: string[]; phrases: string[] }[] {
  let recent: string[] = [];
  return lines.map(({ words, chunks }, line) => {
    if (!lines[line - 1]?.chunks.some((name) => chunks.includes(name))) recent = [];
    const pairs = words.slice(1).map((word, index) => `${words[index]} ${word}`);
    const phrases = words.flatMap((word) => {
      recent = [...recent.slice(1 - PHRASE_LENGTH), word];
      return recent.length === PHRASE_LENGTH ? recent.join(" ") : [];
    });
    return { short: words.length > 0 ? [...words, ...pairs, `${words.join(" ")}\n`] : [], phrases };
  });
}

/** Lines that one chunk lost and another gained, however common they are. */
function tradedLines(
  old: readonly Placed[],
  fresh: readonly Placed[],
  isLost: (line: number) => boolean,
): Move[] {
  const textOf = (line?: Placed): string => line?.words.join(" ") ?? "";
  const homeOf = (line?: Placed): string => `${line?.chunks[0]}\n${textOf(line)}`;
  const unclaimed = groupBy(old.keys(), (line) => homeOf(old[line]));
  const gained = [...fresh.keys()].filter(
    (line) => unclaimed.get(homeOf(fresh[line]))?.pop() === undefined,
  );
  const gains = groupBy(gained.reverse(), (line) => textOf(fresh[line]));
  const lost = [...unclaimed.values()].flat().filter((line) => textOf(old[line]) && isLost(line));
  return lost.flatMap((from) => {
    const to = gains.get(textOf(old[from]))?.pop();
    return to === undefined ? [] : { from, to };
  });
}

export function visitOf({ origins }: Traced, line: number): Visit | undefined {
  return mainSpan(origins[line] ?? [])?.visit;
}
