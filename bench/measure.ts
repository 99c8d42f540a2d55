import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";

const { bin } = JSON.parse(readFileSync("package.json", "utf8")) as { bin: Record<string, string> };

export function binPath(name: string): string {
  return resolve(bin[name] ?? "");
}

/** Extra certificates slow every start of Node, which would flatter a ratio to `node -e 0`. */
export const ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

export function run([command = "", ...args]: readonly string[], cwd = "."): string {
  return execFileSync(command, args, { cwd, env: ENV, encoding: "utf8", maxBuffer: Infinity });
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

/** Runs the contestants in turn, so that a slow spell of the machine falls on all alike. */
export async function sideBySide<Name extends string>(
  rounds: number,
  contestants: Record<Name, () => number | Promise<number>>,
): Promise<Record<Name, number>> {
  const entries = Object.entries<() => number | Promise<number>>(contestants).map(
    ([name, measure]) => ({ name, measure, results: [] as number[] }),
  );
  for (let round = 0; round < rounds; round++) {
    for (const { measure, results } of entries) results.push(await measure());
  }
  const medians = entries.map(({ name, results }) => [name, median(results)]);
  return Object.fromEntries(medians) as Record<Name, number>;
}

export function amount(value: number, unit: string): string {
  return `${value.toLocaleString("en", { maximumSignificantDigits: 3 })} ${unit}`;
}

/** Prints a row of a Markdown table. */
export function report(work: string, result: string, target?: { says: string; holds: boolean }) {
  const verdict = target ? `${target.says}: ${target.holds ? "met" : "**missed**"}` : "";
  console.log(`| ${work} | ${result} | ${verdict} |`);
}

export function compare(ours: number, theirs: number, name: string): string {
  return `${amount(ours, "ms")}, ${(ours / theirs).toFixed(2)} times ${name} (${amount(theirs, "ms")})`;
}

export function atMost(limit: number, ratio: number) {
  return { says: `at most ${limit} times`, holds: ratio <= limit };
}
