import { describe, expect, test } from "vitest";
import { chunk, inPart } from "../support/books.js";
import { sandbox } from "../support/sandbox.js";

const BOOK = {
  "docs/1.md": inPart(1, chunk("a.txt", "one"), chunk("same.txt", "same")),
  "docs/2.md": inPart(2, chunk("a.txt", "two"), chunk("b.txt", "b")),
};

/** A clone on a branch from a part's tag. With `tangledFirst`, it has the state of the last part. */
function reader(tag, { tangledFirst = false } = {}) {
  const author = sandbox(BOOK);
  author.tangle();
  author.commit().tangle("tags");
  const box = author.clone();
  if (tangledFirst) box.tangle();
  box.git("checkout", "-q", "-b", "mine", tag);
  return box;
}

function expectKept(box, file) {
  const before = box.snapshot();
  const { status, stderr } = box.tangle();
  expect(stderr).toMatch(new RegExp(`^${file}: holds your own typing.*just go on.*--force`));
  expect(status).toBe(1);
  expect(box.snapshot()).toEqual(before);
}

describe.each([false, true])("a reader's typing stays (main tangled first: %s)", (tangledFirst) => {
  test.each([
    ["a new file", "part-0", "a.txt", "one\n"],
    ["a file that is the same in every part", "part-0", "same.txt", "same\n"],
    ["a file with a slip", "part-0", "a.txt", "oen\n"],
    ["the next part's change to a file", "part-1", "a.txt", "one\ntwo\n"],
  ])("%s, committed or not", (_, tag, file, text) => {
    const box = reader(tag, { tangledFirst }).write({ [file]: text });
    expectKept(box, file);
    expectKept(box.commit(), file);
  });
});

test("--force takes the book's files, and undo brings the typing back", () => {
  const box = reader("part-0").write({ "a.txt": "one\n" });
  expect(box.tangle("--force").stdout).toContain("tangle undo");
  expect(box.exists("a.txt")).toBe(false);
  box.tangle("undo");
  expect(box.read("a.txt")).toBe("one\n");
});

test("looking ahead does not make the typing the tangler's", () => {
  const box = reader("part-0").write({ "a.txt": "one\n" });
  expect(box.tangle("--part", "1").stdout).toBe("wrote same.txt\npart 1: 2 files, 1 changed\n");
  expectKept(box, "a.txt");
  expect(box.tangle("--part", "2").status).toBe(0);
});

test("at a tag, the tangler goes to a later part and back", () => {
  const box = reader("part-1", { tangledFirst: true });
  expect([box.tangle("--part", "2").status, box.tangle().status]).toEqual([0, 0]);
  expect(box.git("status", "--porcelain")).toBe("");
});

test("an author who names an earlier part in book.yml gets it", () => {
  const author = sandbox(BOOK);
  author.tangle();
  for (const box of [author.commit(), author.clone()]) {
    box.write({ "docs/book.yml": "part: 1\n" }).commit();
    expect(box.tangle().stdout).toContain("removed b.txt");
  }
});

describe("in a download with no git", () => {
  const download = () =>
    sandbox({ ...BOOK, "a.txt": "one\ntwo\n", "b.txt": "b\n", "same.txt": "same\n" });

  test("one can go between parts, with the state or without", () => {
    const box = download();
    for (const part of ["1", "0", "2", "1"]) expect(box.tangle("--part", part).status).toBe(0);
    box.remove(".tangle");
    expect(box.tangle().stdout).toMatch(/2 changed/);
  });

  test("--part is leave to go there, whatever book.yml names", () => {
    expect(download().write({ "docs/book.yml": "part: 1\n" }).tangle("--part", "1").status).toBe(0);
  });

  test("typing stays there too", () => {
    const box = download();
    box.tangle("--part", "0");
    expectKept(box.write({ "a.txt": "one\n" }), "a.txt");
    expectKept(sandbox({ ...BOOK, "docs/book.yml": "part: 0\n", "a.txt": "one\n" }), "a.txt");
  });
});
