import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { chunk, inPart, lines, TWO_PARTS } from "../support/books.js";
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

test("a folder after the position is pointed to --book", () => {
  const stderr = expect.stringContaining("--book PATH");
  expect(tangled().tangle("where", "src/a.ts:1", "docs")).toMatchObject({ status: 2, stderr });
});

test.each([
  ["src/a.ts:99", 1, /^src\/a.ts:99: no chapter has this line/],
  ["src/b.ts:1", 1, /^src\/b.ts: .*no such file/],
  ["src/a.ts", 2, /expected FILE:LINE/],
])("%s is refused", (position, status, message) => {
  const stderr = expect.stringMatching(message);
  expect(tangled().tangle("where", position)).toMatchObject({ status, stderr });
});

describe("from a chapter to the files", () => {
  const PARTS = {
    "docs/a.md": inPart(
      1,
      chunk("a.txt", "first", "  <<shared>>", "f(<<shared>>);"),
      chunk("shared", "one", "old", "two"),
      chunk("b.txt", "<<shared>>"),
    ),
    "docs/b.md": inPart(2, chunk("shared>>~=", " one", "-old", "+new")),
    "docs/c.md": lines("---", "part: 2", "exercise: more", "---") + chunk("b.txt>>+=", "more"),
  };

  test.each([
    ["code", "docs/a.md:6", ["a.txt:1"]],
    ["code that is used three times", "./docs/a.md:15:2", ["a.txt:4", "a.txt:7", "b.txt:3"]],
    ["a reference", "docs/a.md:7", ["a.txt:2"]],
    ["text around a reference", "docs/a.md:8", ["a.txt:5", "a.txt:7"]],
    ["a header", "docs/a.md:12", ["a.txt:2", "a.txt:5", "b.txt:1"]],
    ["a patch's context", "docs/b.md:6", ["a.txt:2", "a.txt:5", "b.txt:1"]],
    ["a patch's new line", "docs/b.md:8", ["a.txt:3", "a.txt:6", "b.txt:2"]],
  ])("%s", (_, position, landings) => {
    const stdout = lines(...landings);
    expect(tangled(PARTS).tangle("where", position)).toMatchObject({ status: 0, stdout });
  });

  test.each([
    [["docs/a.md:9"], "is not in a chunk"],
    [["docs/a.md:14"], "replaced or removed"],
    [["docs/b.md:8", "--part", "1"], "it comes in part 2"],
    [["docs/c.md:7"], "needs --exercise more"],
  ])("%j lands nowhere", (args, cause) => {
    const stderr = expect.stringContaining(cause);
    expect(tangled(PARTS).tangle("where", ...args)).toMatchObject({ status: 1, stderr });
  });

  test("follows --out, an exercise, and lines that an edit has moved", () => {
    const box = sandbox(PARTS);
    box.tangle("--out", "out", "--exercise", "more");
    box.write({ "out/b.txt": `typed\n${box.read("out/b.txt")}` });
    expect(box.tangle("where", "docs/c.md:7", "--out", "out").stdout).toBe("out/b.txt:5\n");
  });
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
