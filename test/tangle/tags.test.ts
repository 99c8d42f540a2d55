import { chmodSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { excluder } from "../../tangle/read/exclude.js";
import { chunk, inPart, TWO_PARTS } from "../support/books.js";
import { folder, sandbox, TANGLE } from "../support/sandbox.js";

function tagged() {
  const box = sandbox({
    ...TWO_PARTS,
    "docs/book.yml": "title: Two parts # a comment\nexclude:\n  - test/final/\n  - '**/*.log'\n",
    "docs/tool.md": chunk("bin/é.sh", "#!/bin/sh"),
    "test/final/a.txt": "x",
    "test/kept.txt": "x",
    "test/run.log": "x",
  });
  box.tangle();
  expect(box.commit().tangle("tags").stdout).toBe("part-0 made\npart-1 made\npart-2 made\n");
  return box;
}

const tagIds = (box) => box.git("show-ref", "--tags");

test("a tag has its part's files, every chapter, and nothing that is excluded", () => {
  const box = tagged();
  box.git("checkout", "-q", "part-1");
  expect(
    Object.keys(box.snapshot())
      .filter((path) => !path.startsWith(".tangle"))
      .sort(),
  ).toEqual(
    [
      ...Object.keys(TWO_PARTS),
      "docs/tool.md",
      "app.txt",
      "bin/é.sh",
      "old/draft.txt",
      "shared.txt",
      "test/kept.txt",
    ].sort(),
  );
  expect(box.read("docs/book.yml")).toBe(`${box.git("show", "main:docs/book.yml")}\npart: 1\n`);
  expect(box.tangle("check").status).toBe(0);
  expect(box.git("diff", "--numstat", "part-1", "part-2", "--", "docs")).toBe(
    "1\t1\tdocs/book.yml",
  );
  expect(box.git("rev-parse", "part-2^", "part-1^")).toBe(box.git("rev-parse", "part-1", "part-0"));
});

test("the same HEAD gives the same ids, whatever the machine's settings", () => {
  const box = tagged();
  const copy = box.clone("--no-tags", "-c", "core.autocrlf=true", "-c", "commit.gpgsign=true");
  const env = {
    TZ: "Asia/Tokyo",
    GIT_AUTHOR_NAME: "Other",
    GIT_COMMITTER_DATE: "2001-01-01T00:00:00",
  };
  expect(copy.run(process.execPath, [TANGLE, "tags"], { env }).status).toBe(0);
  expect(tagIds(copy)).toBe(tagIds(box));
});

test("tags come from HEAD, and touch no branch, index or work tree", () => {
  const box = tagged();
  const ids = tagIds(box);
  box.git("tag", "-d", "part-1");
  box.edit("docs/part-1.md", "hello", "uncommitted").git("add", "docs");
  const look = () => [
    box.snapshot(),
    readFileSync(box.path(".git/index")),
    box.git("show-ref", "--heads", "--head"),
  ];
  const before = look();
  box.tangle("tags");
  expect(look()).toEqual(before);
  expect(tagIds(box)).toBe(ids);
});

test("--check notices a new commit; a refresh moves tags and drops a part that is gone", () => {
  const box = tagged();
  expect(box.tangle("tags", "--check").status).toBe(0);
  const ids = tagIds(box);
  box.remove("docs/part-2.md");
  const { status, stderr } = box.commit().tangle("tags", "--check");
  expect(status).toBe(1);
  expect(stderr).toMatch(/part-1 is stale[\s\S]*part-2 is left over/);
  expect(tagIds(box)).toBe(ids);
  expect(box.tangle("tags").stdout).toBe("part-0 moved\npart-1 moved\npart-2 removed\n");
});

test("nothing changes from a part tag, or from a reader's commits on top of it", () => {
  const box = tagged();
  const ids = tagIds(box);
  box.git("checkout", "-q", "part-1");
  expect(box.tangle("tags").status).toBe(0);
  expect(box.write({ "mine.txt": "x" }).commit().tangle("tags").status).toBe(0);
  expect(tagIds(box)).toBe(ids);
});

test.each([
  ["lightweight", ["part-1", "main"]],
  ["annotated", ["-m", "Mine", "part-1", "part-1"]],
])("someone else's %s tag stops the run, and no tag moves", (_, args) => {
  const box = tagged();
  box.git("tag", "-f", ...args);
  const ids = tagIds(box);
  const result = box.commit().tangle("tags");
  expect(result).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("part-1 was not made by tangle"),
  });
  expect(tagIds(box)).toBe(ids);
});

test("a second book in a subfolder needs a prefix of its own", () => {
  const box = tagged().write({ "other/docs/1.md": inPart(1, chunk("x.txt", "x")) });
  box.commit();
  const other = folder(box.path("other"));
  expect(other.tangle("tags").stderr).toContain("set tag-prefix");
  box.write({ "other/docs/book.yml": "tag-prefix: other-\n" }).commit();
  expect(other.tangle("tags").stdout).toBe("other-0 made\nother-1 made\n");
  expect(box.git("show", "other-1:other/x.txt")).toBe("x");
});

test("from inside the book's folder, it does not move the tags of the project", () => {
  const box = tagged();
  const ids = tagIds(box);
  expect(folder(box.path("docs")).tangle("tags", ".").stderr).toContain(
    "not made by tangle for this book",
  );
  expect(tagIds(box)).toBe(ids);
});

test("a folder that is nowhere is a wrong call", () => {
  expect(sandbox(TWO_PARTS).commit().tangle("tags", "extra").status).toBe(2);
});

test("outside a repository, tags fail with the reason", () => {
  const result = sandbox(TWO_PARTS).tangle("tags");
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining("need git") });
});

test.each([
  ["a folder of another owner", { GIT_TEST_ASSUME_DIFFERENT_OWNER: "1" }, {}, "dubious ownership"],
  ["a broken config", {}, { ".git/config": "[core" }, "bad config line"],
])("git's own reason is passed on: %s", (_, env, files, reason) => {
  const box = sandbox(TWO_PARTS).commit().write(files);
  const result = box.run(process.execPath, [TANGLE, "tags"], { env });
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining(reason) });
});

test("the book may be in any folder, and the prefix may have a slash", () => {
  const box = sandbox({
    "guide/book.yml": "tag-prefix: guide/step-\n",
    "guide/1.md": inPart(1, chunk("a.txt", "a")),
  }).commit();
  expect(box.tangle("tags", "./guide/").stdout).toBe("guide/step-0 made\nguide/step-1 made\n");
  expect(box.commit().tangle("tags", "guide").stdout).toContain("guide/step-1 moved");
  expect(box.git("for-each-ref", "--format=%(refname)").split("\n")).toHaveLength(3);
  expect(box.tangle("tags", "guide/1.md").stderr).toContain("name the book's folder");
  expect(box.tangle("tags").stderr).toContain("HEAD has no chapters in docs");
  box.git("checkout", "-q", "guide/step-0");
  expect(box.tangle("check", "guide").status).toBe(0);
});

test("a hook in a worktree tags a book in a subfolder", () => {
  const box = sandbox({ "book/docs/1.md": inPart(1, chunk("a.bat", "a")) });
  box.write({ ".gitattributes": "*.bat eol=crlf\n" }).commit();
  const hook = `#!/bin/sh\ncd book && "${process.execPath}" "${TANGLE}" tags\n`;
  chmodSync(box.write({ ".git/hooks/post-commit": hook }).path(".git/hooks/post-commit"), 0o755);
  const other = sandbox();
  box.git("worktree", "add", "-q", other.dir);
  other.edit("book/docs/1.md", "\na\n", "\nb\n").git("commit", "-qam", "Correct it");
  expect(box.git("show", "part-1:book/a.bat")).toBe("b");
  expect(other.git("status", "--porcelain")).toBe("");
  expect(folder(other.path("book")).tangle("tags", "--check").status).toBe(0);
});

test.each([
  [["notes/*", "!notes/keep.md"], "notes/a.log notes/deep/keep.md"],
  [["notes", "!./notes/deep/"], "notes/a.log notes/keep.md"],
  [["notes", "!**/keep.md", "notes/deep"], "notes/a.log notes/deep/keep.md"],
  [["!notes/keep.md"], ""],
  [["*.log"], "a.log"],
  [["/{LICENSE,a.log}"], "LICENSE a.log"],
  [["!(notes|*.log)"], "LICENSE"],
])("exclude: %j leaves out %j", (patterns, expected) => {
  const paths = ["LICENSE", "a.log", "notes/a.log", "notes/keep.md", "notes/deep/keep.md"];
  expect(paths.filter(excluder(patterns)).join(" ")).toBe(expected);
});
