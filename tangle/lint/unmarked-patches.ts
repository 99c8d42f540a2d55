import { type Book, type Definition, endOf, positionIn } from "../model/book.js";
import type { Warn } from "./warn.js";

const DIFF = /^(u?diff|patch|diff-\w+)$/i;
const SIGNED = /^([-+ ]|$|\.\.\.\s*$)/;

/** A patch under `=` or `:=` is code, signs and all. A chunk that is itself a diff starts as one. */
export function warnOfUnmarkedPatches({ definitions }: Book, warn: Warn): void {
  const isCode = new Map<number, boolean>();
  for (const definition of definitions) {
    const { id, name, operator, block } = definition;
    const language = block.fence?.info[0] ?? "";
    const isDiff = DIFF.test(language);
    if (!isCode.has(id)) isCode.set(id, !isDiff);
    if (!isDiff || !isCode.get(id) || operator === "~=" || !readsAsPatch(definition)) continue;
    const cause = `this reads as a patch, but under ${operator} its signs are code`;
    const remedy = `write <<${name}>>~=, or give the fence another language than ${language}`;
    warn(positionIn(definition), `${cause}; ${remedy}`);
  }
}

function readsAsPatch(definition: Definition): boolean {
  const lines = definition.block.lines.slice(definition.row + 1, endOf(definition));
  return lines.every((line) => SIGNED.test(line)) && lines.some((line) => /^[-+]/.test(line));
}
