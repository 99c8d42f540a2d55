import { statSync, truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { chunk, lines } from "../support/books.js";
import { sandbox, TANGLE } from "../support/sandbox.js";

// Nothing here is timed. At these sizes, more than linear time would be a hang.
const inSmallHeap = (box) => box.run(process.execPath, ["--max-old-space-size=512", TANGLE]);
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join("");

/** The file `a`, which is `uses` to the power of `depth` lines. */
const tower = (depth, uses) =>
  times(depth, (n) => chunk(n ? `c ${n}` : "a", ...Array(uses).fill(`<<c ${n + 1}>>`))) +
  chunk(`c ${depth}`, "x");
const NEEDS_REMARK = lines("- ```", "  ```", "");
const ALIASES = `a0: &a0 [x, x]\n${times(60, (n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]\n`)}`;

test.each([
  ["thirty doublings", () => tower(30, 2), /^docs\/a.md:2:1: .*limit of 256 MB\n$/],
  ["references 1,001 deep", () => tower(1001, 1), /^docs\/a.md:\d+:1: .*limit of 1000\n$/],
  ["deep quotes", () => NEEDS_REMARK + "> ".repeat(50_000), /^docs\/a.md:4: .*limit of 200\n$/],
  ["multiplying aliases", () => `---\n${ALIASES}part: *a60\n---\n`, /^docs\/a.md:63:1: bad front/],
  ["a million slips", () => chunk("a", "<<b c>>".repeat(1e6)), /^(.*undefined chunk.*\n){1000}$/],
])("%s: refused with the cause, and nothing is written", (_, chapter, message) => {
  const box = sandbox({ "docs/a.md": chapter(), "docs/b.md": chunk("b", "fine") });
  expect(inSmallHeap(box)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect([box.exists("b"), box.exists(".tangle")]).toEqual([false, false]);
});

test("a chapter past 64 MB is refused unread", () => {
  const box = sandbox({ "docs/a.md": "" });
  truncateSync(box.path("docs/a.md"), 64 * 2 ** 20 + 1);
  expect(inSmallHeap(box).stderr).toBe("docs/a.md: larger than the limit of 64 MB for a chapter\n");
});

test("multiplying aliases in book.yml are refused", () => {
  const box = sandbox({ "docs/a.md": "", "docs/book.yml": `${ALIASES}verify: *a60\n` });
  expect(inSmallHeap(box).stderr).toMatch(/book.yml:62:1: verify must be a list of commands\n$/);
});

const SHIFTS = "<<".repeat(1e6);
test.each([
  ["references 1,000 deep", () => tower(1000, 1), 2],
  ["twenty doublings", () => tower(20, 2), 2 ** 21],
  ["a 10 MB line", () => chunk("a", `${"x".repeat(1e7)}<<b c>>`) + chunk("b c", "1", "2"), 2e7 + 4],
  ["a million <<", () => lines(SHIFTS) + chunk("a", SHIFTS), 2e6 + 1],
  ["100,000 appends", () => chunk("a", "x").repeat(1e5), 2e5],
  ["20,000 appends, through remark", () => NEEDS_REMARK + chunk("a", "x").repeat(2e4), 4e4],
  [
    "a million padded lines, saved with CRLF",
    () => (chunk("a", " <<b c>>") + chunk("b c", "x\n".repeat(1e6))).replaceAll("\n", "\r\n"),
    3e6 + 1,
  ],
])("%s: tangled", (_, chapter, size) => {
  const box = sandbox({ "docs/a.md": chapter() });
  expect(inSmallHeap(box)).toMatchObject({ status: 0, stderr: "" });
  expect(statSync(box.path("a")).size).toBe(size);
});

const INLINE_TOWER = times(1000, (n) => `<<${n ? `c ${n}` : "a"}>>=\n<<c ${n + 1}>>;\n@\n`);
const SECOND_USES = `<<d e>>=\n${times(1000, (n) => `<<c ${n + 1}>>\n`)}@\n`;
test.each([
  ["docs/a.md", ""],
  ["docs/a.nw", ""],
  ["docs/shared.md", SECOND_USES],
])("references 1,000 deep inside lines fit the stack: %s", (path, more) => {
  const box = sandbox({ [path]: `${INLINE_TOWER}<<c 1000>>=\nx\n@\n${more}` });
  expect(inSmallHeap(box)).toMatchObject({ status: 0, stderr: "" });
  expect(box.read("a")).toBe(`x${";".repeat(1000)}\n`);
  expect(box.run(process.execPath, [TANGLE, "where", "a:1"]).stdout).toBe(`${path}:3002\n`);
});

test("a million << come whole through remark", () => {
  const quoted = chunk("a", SHIFTS).replace(/^(?=.)/gm, "> ");
  const box = sandbox({ "docs/a.md": lines(SHIFTS, "") + quoted });
  expect(inSmallHeap(box).status).toBe(0);
  expect(box.read("a") === `${SHIFTS}\n`).toBe(true);
});
