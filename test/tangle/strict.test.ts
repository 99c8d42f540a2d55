import { expect, test } from "vitest";
import { tangle } from "../../tangle/index.js";
import { chunk, lines } from "../support/books.js";
import { sandbox } from "../support/sandbox.js";

const BOOK = { "docs/a.md": `${chunk("a", "1")}\n    <<a>>+=\n    2\n` };
const STRICT = { ...BOOK, "docs/book.yml": "strict: true\n" };
const warned = expect.stringMatching(/^docs\/a.md:7:5: warning: .+; .+\n/);

test("a warning changes no exit status, until check is asked to be strict", () => {
  const box = sandbox(BOOK);
  expect(box.tangle()).toMatchObject({ status: 0, stderr: warned });
  expect(box.tangle("check")).toMatchObject({ status: 0, stderr: warned });
  expect(box.tangle("check", "--strict")).toMatchObject({ status: 1, stderr: warned });
  box.edit("docs/a.md", "    <<a>>+=\n", "");
  expect(box.tangle("check", "--strict")).toMatchObject({ status: 0, stderr: "" });
});

test.each([[[]], [["check"]], [["tags"]]])("strict: true stops tangle %j", (args) => {
  const box = sandbox(STRICT).commit();
  const { status, stderr } = box.tangle(...args);
  expect([status, stderr, stderr.match(/warning:/g).length]).toEqual([1, warned, 1]);
  expect([box.snapshot(), box.git("tag")]).toEqual([STRICT, ""]);
});

test("the library gives warnings, and rejects for a strict book", async () => {
  expect((await tangle({ cwd: sandbox(BOOK).dir })).warnings).toMatchObject([{ at: { line: 7 } }]);
  await expect(tangle({ cwd: sandbox(STRICT).dir })).rejects.toThrow("docs/a.md:7:5: warning");
});

test.each([
  ["an undefined name", chunk("b", "<<c d>>"), "undefined chunk"],
  ["an unclosed fence", lines("```"), "unclosed fence"],
])("warnings are shown beside %s", (_, chapter, fault) => {
  const result = sandbox({ ...BOOK, "docs/b.md": chapter }).tangle();
  expect(result).toMatchObject({ status: 1, stderr: warned });
  expect(result.stderr).toContain(fault);
});

test.each([[[]], [["check"]]])("tangle %j says that a book has no chunks", (args) => {
  const stderr = expect.stringMatching(/^docs\/a.md:1:1: warning: the book has no chunks/);
  expect(sandbox({ "docs/a.md": "Prose.\n" }).tangle(...args)).toMatchObject({ status: 0, stderr });
});
