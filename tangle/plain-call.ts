import { parseArgs } from "node:util";
import type { TangleOptions } from "./commands/tangle.js";

const OPTIONS = {
  part: { type: "string", multiple: true },
  out: { type: "string" },
  force: { type: "boolean" },
} as const;

export const PART_NUMBER = /^\d+$/;

// A command's name is one word. The usual folder is known not to be one.
const MAY_BE_COMMAND = /^(?!docs$)[a-z]+$/;

/**
 * Reads a call that only tangles, as `program.ts` would, which is slow to load.
 * Returns nothing for any other call, or a wrong one.
 */
export function readPlainCall(
  args: string[],
): { paths: string[]; options: TangleOptions } | undefined {
  try {
    const { positionals, values } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    const parts = values.part ?? [];
    const hasBadPart = parts.some((part) => !PART_NUMBER.test(part));
    if (hasBadPart || MAY_BE_COMMAND.test(positionals[0] ?? "")) return undefined;
    const part = parts.map(Number).at(-1);
    return { paths: positionals, options: { ...values, part } };
  } catch {
    return undefined;
  }
}
