import { join } from "node:path";
import { expect, test } from "vitest";
import { chunk, lines, TWO_PARTS } from "../support/books.js";
import { ROOT, sandbox, TANGLE } from "../support/sandbox.js";

const BOOK = {
  "docs/a.md": chunk("src/a.ts", "export function f() {", "  <<the body>>", "}", "g(<<an arg>>);"),
  "docs/b.md":
    lines("> ```", "> <<the body>>=", '> const n: number = "one";', "> return n;", "> ```", "") +
    chunk("an arg", "missing"),
};

function tangled(files = BOOK) {
  const box = sandbox(files);
  box.tangle();
  return box;
}

const pipe = (box, input) => box.run(process.execPath, [TANGLE, "where"], { input }).stdout;

test.each([
  ["src/a.ts:1", "docs/a.md:3"],
  ["src/a.ts:3", "docs/b.md:4"],
  ["./src/a.ts:2:9", "docs/b.md:3:9"],
  ["src/a.ts(5,3)", "docs/b.md:9:1"],
  ["src/a.ts:5:10", "docs/a.md:6:13"],
])("%s came from %s", (position, origin) => {
  expect(tangled().tangle("where", position)).toMatchObject({ status: 0, stdout: `${origin}\n` });
});

test.each([
  ["src/a.ts:99", 1, /^src\/a.ts:99: no chapter has this line/],
  ["src/b.ts:1", 1, /^src\/b.ts: .*no such file/],
  ["src/a.ts", 2, /expected FILE:LINE/],
])("%s is refused", (position, status, message) => {
  const stderr = expect.stringMatching(message);
  expect(tangled().tangle("where", position)).toMatchObject({ status, stderr });
});

test("real tsc output points into the chapters", () => {
  const box = tangled();
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const { stdout } = box.run(process.execPath, [tsc, "--noEmit", "src/a.ts"]);
  expect(stdout).toContain("src/a.ts(2,9)");
  expect(pipe(box, stdout).match(/^\S+(?=: error)/gm)).toEqual([
    "docs/b.md(3,9)",
    "docs/a.md(6,1)",
    "docs/b.md(9,1)",
  ]);
});

test("a real stack trace points into the chapters", () => {
  const box = tangled({
    "docs/a.md":
      chunk("a.mjs", "function f() {", "    <<give up>>", "}", "f();") +
      chunk("give up", "throw new Error('no');"),
  });
  const trace = pipe(box, box.run(process.execPath, ["a.mjs"]).stderr);
  expect(trace).toContain("at f (docs/a.md:11:7)");
  expect(trace).toContain("at docs/a.md:6:1");
});

test("all other text passes through", () => {
  const text = lines("other/src/a.ts:1:1 at 12:30:00", "", "src/a.ts:99:1 é");
  expect(pipe(tangled(), text)).toBe(text);
});

test("it follows the part on disk, and lines that a hand edit moved", () => {
  const box = sandbox(TWO_PARTS);
  box.tangle("--part", "1");
  box.edit("app.txt", "start", "added\nstart");
  expect(box.tangle("where", "app.txt:3").stdout).toBe("docs/part-1.md:13\n");
});
