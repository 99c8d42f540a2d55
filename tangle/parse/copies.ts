import { posix } from "node:path";
import type { Fault, Position } from "../base/fault.js";
import type { Mapping } from "./yaml.js";

const FORM = 'write "copy: { path/in/project: path/from/chapter }"';

/** One entry of a chapter's `copy:`. With no `source`, it removes the file. */
export interface CopyOrder {
  readonly name: string;
  /** From the working directory. */
  readonly source?: string;
  readonly at: Position;
}

export function parseCopies(
  { values: { copy }, positionOf }: Mapping,
  file: string,
  { faults, warnings }: { faults: Fault[]; warnings: Fault[] },
): CopyOrder[] {
  if (copy === undefined || copy === null) return [];
  if (typeof copy !== "object" || Array.isArray(copy)) {
    // Other programs read front matter too, and may have their own use for the word.
    warnings.push({ at: positionOf("copy"), message: `this copies nothing; ${FORM}` });
    return [];
  }
  return Object.entries(copy).flatMap(([name, from]: [string, unknown]) => {
    const at = positionOf("copy", name);
    if (from === null) return { name, at };
    if (typeof from === "string" && from !== "" && !/^(\/|~\/|[a-z]:)|\\/i.test(from)) {
      return { name, at, source: posix.join(posix.dirname(file), from) };
    }
    const message = `the source of ${name} must be a path from this chapter, with / between folders, or null`;
    faults.push({ at, message });
    return [];
  });
}
