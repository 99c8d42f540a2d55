import fc from "fast-check";
import { expect, test } from "vitest";
import { readPlainCall } from "../../tangle/plain-call.js";
import { createProgram } from "../../tangle/program.js";
import { seeded } from "../support/generate.js";

const PLAIN = [
  ...[["docs"], ["a.md"], ["."], ["-"], ["my book"], [""], ["--"], ["--force"]],
  ...[["--part", "2"], ["--part=03"], ["--out", "build"], ["--out=a=b"], ["--out", "check"]],
];
const OTHER = [
  ...["check", "help", "book", "--part", "--part=x", "--part=", "--part=-1", "--out", "--out="],
  ...["--force=no", "--no-force", "--watch", "-h", "-Ra", "--expand-tabs", "--fo", "-1"],
];
const words = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom(...PLAIN) },
  fc.constantFrom(...OTHER).map((word) => [word]),
);

function readInFull(args) {
  const program = createProgram().action(() => {});
  for (const command of program.commands) command.action(() => {});
  program.parse(args, { from: "user" });
  return { paths: program.processedArgs[0], options: program.opts() };
}

test("wherever the quick reader of arguments answers, the full one gives the same answer", () => {
  let answered = 0;
  fc.assert(
    fc.property(fc.array(words, { maxLength: 5 }), (groups) => {
      const call = readPlainCall(groups.flat());
      if (!call) return;
      answered++;
      expect(call).toEqual(readInFull(groups.flat()));
    }),
    seeded(1000),
  );
  expect(answered).toBeGreaterThan(500);
});

test("it leaves every command to the full one", () => {
  const names = createProgram().commands.map((command) => command.name());
  expect(names).toContain("check");
  expect(names.filter((name) => readPlainCall([name]))).toEqual([]);
});
