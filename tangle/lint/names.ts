// Definitions that are read, under a name that does not do what the author meant.
import { posix } from "node:path";
import { formatPosition } from "../base/fault.js";
import { MAX_WARNINGS } from "../base/limits.js";
import { nearest } from "../base/suggest.js";
import { type Book, type Definition, eachReference, positionIn } from "../model/book.js";
import type { Warn } from "./warn.js";

const LIKE_A_PATH = /^\S*(?:\.[a-z]\w{0,9}|\/[\w.-]{1,99})$|^[A-Z][a-z]{1,12}file$/;
const SHORTEST_TO_MISSPELL = 5;

export function warnOfNames(book: Book, warn: Warn): void {
  warnOfRoots(book, warn);
  if (book.lastPart > 0) warnOfLaterReferences(book, warn);
}

/** A misspelt name is a root, since nothing refers to it. */
function warnOfRoots(book: Book, warn: Warn): void {
  const [roots, files] = [new Set(book.roots), new Set(book.files)];
  const unseen = new Set(book.roots.map((name) => book.names.get(name)));
  // Each search is of all the names, so only a bounded number keeps the time linear.
  let searchesLeft = 2 * MAX_WARNINGS;
  for (const definition of book.definitions.filter(({ id }) => unseen.delete(id))) {
    const { name, operator, chapter } = definition;
    if (chapter.syntax === "noweb" || operator === "~=") continue;
    const at = positionIn(definition);
    if (name !== name.trim() && name.trim() !== "") {
      warn(at, `the white space in <<${name}>> is part of its name; write <<${name.trim()}>>`);
    } else if (files.has(name) && /\*\*|^<|[\u200b-\u200f\u2060]/.test(name)) {
      const cause = `<<${name}>> makes a file with a stray or invisible mark in its name`;
      warn(at, `${cause}; retype it, and keep it in a fence, away from formatters`);
    } else if (operator !== "=" && searchesLeft-- > 0) {
      const guess = meantToChange(definition, book);
      if (guess === undefined) continue;
      const verb = operator === ":=" ? "replace" : "add to";
      const cause = `there is no earlier <<${name}>> for ${operator} to ${verb}`;
      warn(at, `${cause}; did you mean <<${guess}>>? For a new chunk, write =`);
    } else if (!(files.has(name) && /[./]/.test(name)) && searchesLeft-- > 0) {
      const guess = meantToExtend(definition, book, roots, files.has(name));
      if (guess === undefined) continue;
      const result = files.has(name) ? "is a file of its own" : "reaches no file";
      warn(at, `nothing refers to <<${name}>>, so it ${result}; did you mean <<${guess}>>?`);
    }
  }
}

function meantToChange(
  { name, id, operator }: Definition,
  { names, definitions }: Book,
): string | undefined {
  // Some authors start every chunk with +=, but := has no use on a new name.
  const isHabit =
    operator === "+=" && !definitions.some((other) => other.id < id && other.operator === "=");
  if (isHabit) return undefined;
  const others = [...names.keys()].filter((other) => other !== name);
  const guess = nearest(name, others, operator === "+=" ? 2 : undefined);
  return guess ?? others.find((other) => posix.basename(other) === posix.basename(name));
}

function meantToExtend(
  definition: Definition,
  { names }: Book,
  roots: ReadonlySet<string>,
  isFile: boolean,
): string | undefined {
  const { name } = definition;
  if (name.length < SHORTEST_TO_MISSPELL) return undefined;
  // A file LICENSE may well be made of <<license>>, and <<step 2>> is no slip for <<step 1>>.
  const own = new Set<string>();
  eachReference(definition, (reference) => own.add(reference.name));
  const unnumbered = (text: string): string => text.replace(/\d+/g, "");
  const others = [...names.keys()].filter(
    (other) => other !== name && !own.has(other) && !(isFile && roots.has(other)),
  );
  const guess = nearest(name, others, 2);
  if (guess === undefined || unnumbered(guess) === unnumbered(name)) return undefined;
  const letters = (text: string): string => [...text].sort().join("");
  const isOneSlip = nearest(name, [guess], 1) !== undefined || letters(name) === letters(guess);
  return !isFile || isOneSlip ? guess : undefined;
}

function warnOfLaterReferences({ definitions, names, roots }: Book, warn: Warn): void {
  const unreferenced = new Set([...names.keys()].filter((name) => name.length < 500));
  for (const name of unreferenced) if (!LIKE_A_PATH.test(name)) unreferenced.delete(name);
  for (const name of roots) unreferenced.delete(name);
  if (unreferenced.size === 0) return;
  const firsts = new Map<string, Definition>();
  for (const user of definitions) {
    if (!firsts.has(user.name)) firsts.set(user.name, user);
    eachReference(user, ({ name }) => {
      const first = unreferenced.delete(name) ? firsts.get(name) : undefined;
      if (!first || first.chapter.part === user.chapter.part) return;
      const place = `<<${user.name}>> (${formatPosition(positionIn(user))})`;
      warn(
        positionIn(first),
        `<<${name}>> is no file, not even in part ${first.chapter.part}, because part ` +
          `${user.chapter.part} refers to it in ${place}; ` +
          "move what they share into a chunk with a space in its name",
      );
    });
  }
}
