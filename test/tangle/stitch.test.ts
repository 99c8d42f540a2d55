import { describe, expect, test } from "vitest";
import { chunk, inPart, lines, TWO_PARTS } from "../support/books.js";
import { sandbox } from "../support/sandbox.js";
import { refusal } from "../support/stitching.js";

function tangled(files) {
  const box = sandbox(typeof files === "string" ? { "docs/book.md": files } : files);
  expect(box.tangle().status).toBe(0);
  return box;
}

/** Stitches, and shows that the book now gives what is on disk. */
function stitch(box, ...args) {
  const result = box.tangle("stitch", ...args);
  expect(result).toMatchObject({ status: 0, stderr: "" });
  expect(box.tangle().stdout).toMatch(/ 0 changed\n$/);
  return result.stdout;
}

const nested = (outer, middle, inner) =>
  `Prose.\n\n${chunk("a.py", ...outer)}\nMore.\n\n${chunk("body", ...middle)}${chunk("step", ...inner)}`;
const [OUTER, MIDDLE, INNER] = [
  ["def f():", "    <<body>>", "f()"],
  ["for x in y:", "    <<step>>", "return 1"],
  ["one(x)", "two(x)"],
];

describe("an edit lands in its chunk", () => {
  test.each([
    ["a changed line", "one(x)", "uno(x)", [OUTER, MIDDLE, ["uno(x)", "two(x)"]]],
    ["a removed line", "        one(x)\n", "", [OUTER, MIDDLE, ["two(x)"]]],
    [
      "a line added at the inner depth",
      "two(x)\n",
      "two(x)\n        three(x)\n",
      [OUTER, MIDDLE, [...INNER, "three(x)"]],
    ],
    [
      "a line added at the middle depth",
      "two(x)\n",
      "two(x)\n    done()\n",
      [OUTER, MIDDLE.toSpliced(2, 0, "done()"), INNER],
    ],
    ["a first line", "def", "import y\ndef", [["import y", ...OUTER], MIDDLE, INNER]],
    [
      "a block that was shifted",
      "        one(x)\n        two(x)",
      "      one(x)\n      two(x)",
      [OUTER, MIDDLE.with(1, "  <<step>>"), INNER],
    ],
  ])("%s", (_, from, to, expected) => {
    const box = tangled(nested(OUTER, MIDDLE, INNER)).edit("a.py", from, to);
    stitch(box);
    expect(box.read("docs/book.md")).toBe(nested(...expected));
  });

  test("on either side of an inline reference, and inside it", () => {
    const box = tangled(chunk("a.ts", "let x = f(<<the value>>);") + chunk("the value", "1 + 2"));
    stitch(box.write({ "a.ts": "const x = f(1 + 3); // why\n" }));
    expect(box.read("docs/book.md")).toBe(
      chunk("a.ts", "const x = f(<<the value>>); // why") + chunk("the value", "1 + 3"),
    );
  });

  test("in a list inside a quote", () => {
    const quoted = (...code) =>
      lines("> 1. Item", ...["```", "<<a.txt>>=", ...code, "@", "```"].map((l) => `>    ${l}`));
    const box = tangled(quoted("one", "two"));
    stitch(box.write({ "a.txt": "one\n  new\n2\n" }));
    expect(box.read("docs/book.md")).toBe(quoted("one", "  new", "2"));
  });

  test.each([
    ["<<step>>", "@<<step>>"],
    ["cat <<EOF>>log", "cat @<<EOF>>log"],
    ["@", "@@"],
    ["@ home", "@@ home"],
    ["<<b>>=", "@<<b>>="],
    ["@Get()", "@Get()"],
    ["(a << 2) | (b >> 3)", "(a << 2) | (b >> 3)"],
  ])("%s is typed as %s", (text, typed) => {
    const box = tangled(chunk("a.txt", "first"));
    stitch(box.write({ "a.txt": lines("first", text) }));
    expect(box.read("docs/book.md")).toBe(chunk("a.txt", "first", typed));
  });

  test("a line that would close the fence makes the fence longer", () => {
    const box = tangled(chunk("a.md", "text"));
    stitch(box.write({ "a.md": "text\n```\n" }));
    expect(box.read("docs/book.md")).toBe(lines("````", "<<a.md>>=", "text", "```", "@", "````"));
  });
});

test.each([
  ["CRLF", (text) => Buffer.from(text.replaceAll("\n", "\r\n"))],
  ["CR", (text) => Buffer.from(text.replaceAll("\n", "\r"))],
  ["a BOM and no final newline", (text) => Buffer.from(`\ufeff${text.trimEnd()}`)],
  ["UTF-16LE", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["UTF-16BE", (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ["Windows-1252", (text) => Buffer.from(text, "latin1")],
])("a chapter saved with %s keeps every other byte", (_, save) => {
  const chapter = (...code) => save(`Café  \n\n${chunk("a.txt", ...code)}`);
  const box = tangled({ "docs/book.md": chapter("one", "two") });
  expect(box.write({ "a.txt": "one\nnée\n2\n" }).tangle("stitch").status).toBe(0);
  expect(box.snapshot()["docs/book.md"]).toBe(chapter("one", "née", "2").toString("latin1"));
});

describe("where it cannot decide, it names both places and changes nothing", () => {
  const twice = chunk("a.txt", "<<x>>", "-", "<<x>>") + chunk("x", "same");

  test("a chunk used twice and edited two ways", () => {
    const message = refusal(tangled(twice).write({ "a.txt": "left\n-\nright\n" }));
    expect(message).toMatch(/^a.txt:1: <<x>> \(docs\/book.md:9:1\).* another way at a.txt:3/);
  });

  test("a chunk used twice and edited once", () => {
    expect(refusal(tangled(twice).write({ "a.txt": "left\n-\nsame\n" }))).toMatch(/not at a.txt:3/);
  });

  test("but the same edit in both places is taken", () => {
    const box = tangled(twice).write({ "a.txt": "new\n-\nnew\n" });
    stitch(box);
    expect(box.read("docs/book.md")).toBe(twice.replace("same", "new"));
  });

  test("the chapter changed too, until --force", () => {
    const box = tangled(chunk("a.txt", "one")).edit("docs/book.md", "one", "book");
    expect(refusal(box.write({ "a.txt": "file\n" }))).toMatch(
      /both changed.*\n {2}a.txt:1 differs from docs\/book.md:3/,
    );
    stitch(box, "--force");
    expect(box.read("docs/book.md")).toBe(chunk("a.txt", "file"));
  });

  test("one bad file keeps the good one from being stitched", () => {
    const box = tangled(twice + chunk("b.txt", "b"));
    expect(refusal(box.write({ "a.txt": "1\n-\n2\n", "b.txt": "c\n" }))).toMatch(/<<x>>/);
  });
});

test("a character that the chapter's encoding cannot hold is not lost", () => {
  const box = tangled({ "docs/book.md": Buffer.from(chunk("a.txt", "é"), "latin1") });
  expect(box.write({ "a.txt": "é\n時\n" }).tangle("stitch").status).toBe(0);
  expect(box.tangle("-Ra.txt").stdout).toBe("é\n時\n");
});

test("a stale file is not an edit", () => {
  const box = tangled(chunk("a.txt", "one")).edit("docs/book.md", "one", "two");
  expect(box.tangle("stitch").stdout).toBe("no file has edits to stitch\n");
  expect(box.read("docs/book.md")).toBe(chunk("a.txt", "two"));
});

test("in a fresh clone, HEAD tells which side moved", () => {
  const clone = tangled(chunk("a.txt", "one")).commit().clone();
  stitch(clone.write({ "a.txt": "two\n" }));
  expect(clone.read("docs/book.md")).toBe(chunk("a.txt", "two"));
});

test("it says when an earlier part shares the chunk", () => {
  const box = tangled(TWO_PARTS).write({ "app.txt": "begin\n  farewell\nend\n" });
  expect(stitch(box)).toBe(
    lines(
      "docs/part-1.md:5:1: changed <<app.txt>>, shared with part 1",
      "docs/part-2.md:5:1: changed <<greeting>>",
      "stitched 1 file into 2 chapters",
    ),
  );
});

test("it edits the part that is on disk", () => {
  const [one, two] = [inPart(1, chunk("a.txt", "one")), inPart(2, chunk("a.txt>>:=", "two"))];
  const box = sandbox({ "docs/1.md": one, "docs/2.md": two });
  box.tangle("--part", "1");
  expect(box.write({ "a.txt": "uno\n" }).tangle("stitch").status).toBe(0);
  expect([box.read("docs/1.md"), box.read("docs/2.md")]).toEqual([one.replace("one", "uno"), two]);
});
