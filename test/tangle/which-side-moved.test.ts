import { renameSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { chunk, lines, TWO_PARTS } from "../support/books.js";
import { sandbox } from "../support/sandbox.js";

const book = (...code) => ({ "docs/a.md": chunk("a.txt", ...code) + chunk("b.txt", "b") });

/** Committed with one text, and tangled since from a chapter with another. */
function withUncommittedWork(committed, work) {
  const box = sandbox(book(...committed));
  box.tangle();
  box
    .commit()
    .write(book(...work))
    .tangle();
  return box;
}

describe("a file that went back is no edit", () => {
  test.each([[[]], [["--force"]]])("after git restore, stitch %j takes only the others", (args) => {
    const box = withUncommittedWork(["old"], ["draft"]);
    box.write(book("work")).tangle();
    box.git("restore", "a.txt");
    const { stdout } = box.write({ "b.txt": "b2\n" }).tangle("stitch", ...args);
    expect(stdout).toMatch(/^a.txt went back .*\nstitched 1 file/s);
    expect(box.read("docs/a.md")).toBe(chunk("a.txt", "work") + chunk("b.txt", "b2"));
    expect(box.tangle().stdout).toContain("wrote a.txt");
  });

  test("when HEAD's own file was behind its chapter", () => {
    const box = sandbox(book("old"));
    box.tangle();
    box.write(book("work")).commit().tangle();
    box.git("restore", "a.txt");
    expect(box.tangle("stitch").stdout).toContain("no file has edits");
  });

  test("when an editor saves its old buffer, with no git", () => {
    const box = sandbox(book("old"));
    box.tangle();
    box.write(book("work")).tangle();
    expect(box.write({ "a.txt": "old\n" }).tangle("stitch").stdout).toContain("no file has edits");
  });

  test.each([
    ["tangle --force brings", ["--force"], ["1", "debug"]],
    ["add --force", ["stitch", "--force"], ["1"]],
  ])("when only its user can tell, and so the remedy %j settles it", (remedy, args, result) => {
    const box = withUncommittedWork(["1"], ["1"]).write({ "a.txt": "1\ndebug\n" });
    box.tangle("stitch");
    box.commit().write({ "a.txt": "1\n" });
    expect(box.tangle().stderr).toContain("run tangle stitch");
    expect(box.tangle("stitch").stdout).toContain(remedy);
    expect(box.tangle(...args).status).toBe(0);
    expect(box.snapshot()).toMatchObject({ ...book(...result), "a.txt": lines(...result) });
    expect(box.tangle().status).toBe(0);
  });

  test("when it is an earlier part's", () => {
    const box = sandbox(TWO_PARTS);
    box.tangle();
    box.write({ "app.txt": "start\n  hello\nend\n" });
    expect(box.tangle("stitch").stdout).toMatch(/^app.txt went back.*edit the chapter\n/);
  });
});

test.each([
  ["changed", ["1", "old", "2"], ["1", "work", "2"]],
  ["added", ["1", "2"], ["1", "work", "2"]],
  ["removed", ["1", "old", "2"], ["1", "2"]],
])("an edit on top of a restored file does not revert a line that was %s", (_, old, work) => {
  const box = withUncommittedWork(old, work).write({ "a.txt": lines(...old, "edit") });
  expect(box.tangle("stitch").stderr).toContain("have both changed");
  expect(box.snapshot()).toMatchObject(book(...work));
});

test.each([
  ["beside the uncommitted work", ["1", "work", "2", "edit"]],
  ["of the uncommitted work", ["1", "edit", "2"]],
])("an edit %s is taken", (_, edited) => {
  const box = withUncommittedWork(["1", "2"], ["1", "work", "2"]);
  expect(box.write({ "a.txt": lines(...edited) }).tangle("stitch").status).toBe(0);
  expect(box.snapshot()).toMatchObject(book(...edited));
});

test("an edit is taken after it has been committed", () => {
  const box = withUncommittedWork(["old"], ["work"]).write({ "a.txt": "edit\n" });
  box.commit().tangle("stitch");
  expect(box.snapshot()).toMatchObject(book("edit"));
});

test("a missing file is named, as after a rename", () => {
  const box = withUncommittedWork(["old"], ["old"]);
  renameSync(box.path("a.txt"), box.path("c.txt"));
  expect(box.tangle("stitch")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^docs\/a.md:2:1: warning: a.txt is missing.*renamed/),
  });
});

test("--dry-run shows the chapters' diff, and writes nothing", () => {
  const box = withUncommittedWork(["old"], ["old"]).write({ "a.txt": "new\n" });
  const before = box.snapshot();
  const { status, stdout } = box.tangle("stitch", "--dry-run");
  expect(stdout).toMatch(
    /^--- docs\/a.md\n\+\+\+ docs\/a.md\n@@.*\n-old\n\+new\n.*would stitch 1/s,
  );
  expect([status, box.snapshot()]).toEqual([0, before]);
});

test("--dry-run shows a long diff whole, and git can apply it", () => {
  const code = (quote) => Array.from({ length: 1200 }, (_, n) => `say(${quote}line${n}${quote})`);
  const box = withUncommittedWork(["old"], code("'")).write({ "a.txt": lines(...code('"')) });
  const input = box.tangle("stitch", "--dry-run").stdout;
  box.run("git", ["apply", "-p0", "--unidiff-zero"], { input });
  expect(box.snapshot()).toMatchObject(book(...code('"')));
});

test("git restore from the index is no edit either, but a staged edit is", () => {
  const box = withUncommittedWork(["old"], ["old"]).write({ "a.txt": "staged\n" });
  box.git("add", "-A");
  box.tangle("stitch");
  box.write({ "a.txt": "work\n" }).tangle("stitch");
  box.git("restore", "a.txt");
  expect(box.tangle("stitch").stdout).toMatch(/^a.txt went back/);
  expect(box.snapshot()).toMatchObject(book("work"));
});

test.each([
  ["committed", {}, (box) => box],
  ["ignored by git", { ".gitignore": "*.txt\n" }, (box) => box],
  ["in a fresh clone", {}, (box) => box.clone()],
])("an edit to a file that is behind HEAD's chapters is refused: %s", (_, more, reach) => {
  const origin = sandbox({ ...book("1", "2"), ...more });
  origin.tangle();
  const box = reach(origin.commit().write(book("pulled", "2")).commit());
  expect(box.write({ "a.txt": "1\nedit\n" }).tangle("stitch").stderr).toContain("both changed");
});

test("an edit to one part is not stitched into another", () => {
  const box = sandbox(TWO_PARTS);
  box.tangle();
  box.commit().tangle("--part", "1");
  box.edit("app.txt", "start", "begin").remove(".tangle");
  expect(box.tangle("stitch").stderr).toContain("tangle stitch --part 1");
});

test.each([true, false])("nor is an exercise's solution, with .tangle: %s", (hasState) => {
  const solution = lines("---", "part: 2", "exercise: e", "---") + chunk("app.txt", "solution");
  const box = sandbox({ ...TWO_PARTS, "docs/e.md": solution });
  box.tangle();
  box.commit().tangle("--exercise", "e");
  if (!hasState) box.remove(".tangle");
  const { stderr } = box.edit("app.txt", "start", "begin").tangle("stitch", "--part", "2");
  expect(stderr).toContain("tangle stitch --exercise e");
  expect(box.tangle("stitch", "--exercise", "e").status).toBe(0);
  expect(box.git("diff", "--unified=0", "docs")).toMatch(/\n-start\n\+begin$/);
  expect(box.git("diff", "docs")).not.toContain("solution");
});

test("the remedy for an edit in another folder names --out", () => {
  const box = sandbox(book("1"));
  box.tangle("--out", "o");
  const { stderr } = box.write({ "o/a.txt": "2\n" }).tangle("--out", "o");
  expect(stderr).toContain("tangle stitch with the same --out");
});

test("an edit to a file that the book no longer has is named", () => {
  const box = withUncommittedWork(["old"], ["old"]).write({ "a.txt": "edit\n" });
  box.edit("docs/a.md", "a.txt", "c.txt");
  expect(box.tangle("stitch").stderr).toMatch(/^a.txt: warning: its edits are not stitched/);
});

test("a second book in the folder does not hide which part is there", () => {
  const box = sandbox({ ...TWO_PARTS, "other/a.md": chunk("other.txt", "x") });
  box.tangle("--part", "1");
  box.tangle("other");
  expect(box.edit("app.txt", "hello", "hi").tangle("stitch").stdout).toContain("docs/part-1.md");
});
