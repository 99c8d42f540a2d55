import { mkdirSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { amount, binPath, report, run, sideBySide } from "./measure.js";

const VERIFY = [process.execPath, binPath("tangle"), "verify"];
const COMMANDS = 200;

export async function benchVerify(scratch: string): Promise<void> {
  const { all, one } = await sideBySide(3, {
    all: () => timed([...VERIFY, "--part", "1"], "."),
    one: () => timed(["taskset", "--cpu-list", "0", ...VERIFY, "--part", "1"], "."),
  });
  report(
    `\`verify\`, Part 1 and its exercises, on ${availableParallelism()} cores`,
    `${amount(all / 1000, "s")}, ${(all / one).toFixed(2)} times one core (${amount(one / 1000, "s")})`,
  );

  const book = join(scratch, "transcripts");
  mkdirSync(join(book, "docs"), { recursive: true });
  writeFileSync(join(book, "docs/a.md"), "```console\n$ echo hi\nhi\n```\n".repeat(COMMANDS));
  const { echoes } = await sideBySide(5, { echoes: () => timed(VERIFY, book) });
  report(`\`verify\`, ${COMMANDS} commands that do nothing`, amount(echoes, "ms"));
}

function timed(command: readonly string[], folder: string): number {
  const start = performance.now();
  run(command, folder);
  return performance.now() - start;
}
