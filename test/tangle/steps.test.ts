import { describe, expect, test } from "vitest";
import { chunk, inPart, lines } from "../support/books.js";
import { sandbox } from "../support/sandbox.js";

const ONE = inPart(
  1,
  "# One\n## The `outline`\n",
  chunk("a.txt", "start", "  <<the body>>", "end(<<the rest>>)"),
  "### Inside\n",
  chunk("the body", "first"),
  "## Later\n",
  chunk("the body>>:=", "second"),
  chunk("the rest", "1"),
  chunk("b.txt", "b"),
);
const BOOK = {
  "docs/1.md": ONE,
  "docs/2.md": inPart(2, chunk("a.txt", "two")),
  "docs/z.md": chunk("shared.txt", "s"),
};
const outputs = (box) =>
  Object.fromEntries(Object.entries(box.snapshot()).filter(([path]) => path.endsWith(".txt")));

describe("--through", () => {
  test.each([
    ["docs/1.md:1", {}],
    ["docs/1.md:12", { "a.txt": "start\nend()\n" }],
    ["./docs/1.md#the-outline", { "a.txt": "start\n  first\nend()\n" }],
    ["docs/1.md#one", { "a.txt": "start\n  second\nend(1)\n", "b.txt": "b\n" }],
    ["docs/2.md", { "a.txt": "start\n  second\nend(1)\ntwo\n", "b.txt": "b\n" }],
  ])("%s", (place, files) => {
    const box = sandbox(BOOK);
    box.tangle();
    expect(box.tangle("--through", place)).toMatchObject({ status: 0, stderr: "" });
    expect(outputs(box)).toEqual({ ...files, "shared.txt": "s\n" });
  });

  test("works with --out, and stitch then edits that step and no later text", () => {
    const box = sandbox(BOOK);
    box.tangle("--through", "docs/1.md#inside", "--out", "try");
    expect(box.edit("try/a.txt", "first", "1st").tangle("stitch", "--out", "try").status).toBe(0);
    expect(box.snapshot()).toMatchObject({ ...BOOK, "docs/1.md": ONE.replace("first", "1st") });
  });

  test.each([
    ["docs/1.md#latter", "no heading #latter; did you mean #later?"],
    ["docs/1.md#zzzzzzzzzzzz", "it has #one, #the-outline, #inside, #later"],
    ["docs/1.md:999", "no line 999; give one from 1 to 34"],
    ["docs/1.mb:3", "docs/1.mb is not a chapter of the book; did you mean docs/1.md?"],
  ])("%s is a wrong call", (place, message) => {
    const result = sandbox(BOOK).tangle("--through", place);
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});

test("with steps, a chunk that its own part replaces has had its use", () => {
  const box = sandbox(BOOK);
  box.tangle();
  expect(box.tangle("check").stderr).toContain("<<the body>> reaches no file");
  expect(box.write({ "docs/book.yml": "steps: true\n" }).tangle("check").status).toBe(0);
});

describe("an exercise", () => {
  const exercise = (name, part, ...text) =>
    lines("---", `part: ${part}`, `exercise: ${name}`, "---") + text.join("");
  const WITH_EXERCISES = {
    "docs/1.md": inPart(1, chunk("a.txt", "one"), chunk("b.txt", "b")),
    "docs/2.md": inPart(2, chunk("a.txt", "two")),
    "docs/0-shout.md": exercise(
      "shout",
      1,
      chunk("a.txt>>~=", "-one", "+ONE"),
      chunk("own.txt", "<<b.txt>>"),
    ),
    "docs/more.md": exercise("more", 1, chunk("a.txt", "more")),
  };

  test("applies on top of its part, and reaches no part, tag or other exercise", () => {
    const box = sandbox(WITH_EXERCISES);
    box.tangle("--exercise", "shout");
    expect(outputs(box)).toEqual({ "a.txt": "ONE\n", "own.txt": "b\n" });
    box.tangle("--exercise", "more");
    expect(outputs(box)).toEqual({ "a.txt": "one\nmore\n", "b.txt": "b\n" });
    box.tangle();
    expect(outputs(box)).toEqual({ "a.txt": "one\ntwo\n", "b.txt": "b\n" });
    expect(box.commit().tangle("tags").status).toBe(0);
    expect(box.git("ls-tree", "-r", "--name-only", "part-1").split("\n")).toEqual(
      [...Object.keys(WITH_EXERCISES), "a.txt", "b.txt", "docs/book.yml"].sort(),
    );
  });

  test("is what where and stitch work on once it is on disk", () => {
    const box = sandbox(WITH_EXERCISES);
    box.tangle("--exercise", "shout");
    expect(box.tangle("where", "a.txt:1").stdout).toBe("docs/0-shout.md:8\n");
    box.write({ "a.txt": "ONE!\n" }).tangle("stitch");
    expect(box.read("docs/0-shout.md")).toContain("\n+ONE!\n");
    expect(box.tangle("check", "--exercise", "shout").status).toBe(0);
  });

  test("does not take the place of a reader's own try", () => {
    const box = sandbox(WITH_EXERCISES);
    box.tangle("--part", "1");
    expect(box.write({ "a.txt": "mine\n" }).tangle("--exercise", "shout").status).toBe(1);
  });

  test.each([
    [exercise("x", 1, chunk("a.txt>>~=", "-two")), "docs/x.md:7:1: this hunk"],
    [exercise("x", 1, chunk("spare part", "1")), "docs/x.md:6:1: <<spare part>> reaches no file"],
    [exercise("more", 2), "docs/x.md:3:1: docs/more.md is the exercise more too"],
    [exercise("x", 3), "docs/x.md:3:1: this exercise builds on part 3, but the last part is 2"],
    [lines("---", "part: 1", "excercise: x", "---"), 'did you mean "exercise"?'],
    [lines("---", "copies: { a: b }", "---"), 'did you mean "copy"?'],
    [lines("---", "exercise: x", "---"), "docs/x.md:2:1: warning: this chapter is no exercise"],
  ])("check finds the fault in %#", (text, message) => {
    expect(sandbox({ ...WITH_EXERCISES, "docs/x.md": text }).tangle("check").stderr).toContain(
      message,
    );
  });

  test("that is unknown gets a suggestion", () => {
    const { status, stderr } = sandbox(WITH_EXERCISES).tangle("--exercise", "shuot");
    expect([status, stderr]).toEqual([
      2,
      'tangle: there is no exercise "shuot"; did you mean shout?\n',
    ]);
  });
});
