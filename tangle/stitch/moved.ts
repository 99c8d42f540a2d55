import { groupBy } from "../base/group.js";
import { linesOf } from "../base/lines.js";
import type { Visit } from "../expand/expand.js";
import { mainSpan } from "../locate/origin.js";
import type { Alignment } from "./align.js";
import { WORD } from "./tokens.js";
import type { Traced } from "./uses.js";

/** A chunk's line, and the line of the edited file where it is now. */
interface Move {
  readonly visit: Visit;
  readonly line: number;
}

/** Chunks with most of their lines now in another's place, as when functions are reordered. */
export function findMoved(traced: Traced, { becomes, inserted }: Alignment): Move[] {
  const nameAt = (line: number): string | undefined =>
    mainSpan(traced.origins[line] ?? [])?.visit?.definition.name;
  const marks = linesOf(traced.file.text).map(marksOf);
  // A mark that two chunks have tells them apart no better than one that none has.
  const owners = new Map<string, string | undefined>();
  marks.forEach((own, line) => {
    const name = nameAt(line);
    for (const mark of own) {
      owners.set(mark, owners.has(mark) && owners.get(mark) !== name ? undefined : name);
    }
  });

  const [stayed, strayed] = [new Set<string>(), new Map<string, number>()];
  let lineNow = 0;
  const look = (lines: readonly string[], names: readonly (string | undefined)[]): void => {
    for (const text of lines) {
      for (const mark of marksOf(text).filter((mark) => owners.get(mark) !== undefined)) {
        if (names.includes(owners.get(mark))) stayed.add(mark);
        else if (!strayed.has(mark)) strayed.set(mark, lineNow);
      }
      lineNow++;
    }
  };
  inserted.forEach((lines, line) => {
    look(lines, [nameAt(line - 1), nameAt(line)]);
    look(becomes[line] ?? [], [nameAt(line)]);
  });

  return [...groupBy(marks.keys(), nameAt).values()].flatMap((lines) => {
    const fates = lines.map((line) => {
      const own = marks[line]?.filter((mark) => owners.get(mark) !== undefined) ?? [];
      const places = own.flatMap((mark) => (stayed.has(mark) ? [] : (strayed.get(mark) ?? [])));
      const hasLeft = places.length > 1 && 2 * places.length >= own.length;
      return {
        line,
        place: hasLeft ? places[0] : undefined,
        isKept: own.some((m) => stayed.has(m)),
      };
    });
    const left = fates.filter(({ place }) => place !== undefined);
    const kept = fates.filter(({ place, isKept }) => place === undefined && isKept);
    const visit = left[0] && mainSpan(traced.origins[left[0].line] ?? [])?.visit;
    if (!visit || left.length <= kept.length) return [];
    return { line: left[0]?.place ?? 0, visit };
  });
}

/** What a line can be known by in any layout: its words alone, in pairs and all together. */
function marksOf(line: string): string[] {
  const words = line.match(WORD) ?? [];
  const pairs = words.slice(1).map((word, index) => `${words[index]} ${word}`);
  return words.length > 0 ? [...words, ...pairs, `${words.join(" ")}\n`] : [];
}
