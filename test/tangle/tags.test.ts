import { readFileSync } from "node:fs";
import { load } from "js-yaml";
import { expect, test } from "vitest";
import { withPart } from "../../tangle/parse/with-part.js";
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

test("outside a repository, tags fail with the reason", () => {
  const result = sandbox(TWO_PARTS).tangle("tags");
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining("need git") });
});

test.each([
  "",
  "title: x",
  "part: 1 # now\ntitle: x\n",
  "part:\ntitle: x\n",
  "{ title: x }\n",
  "{title: x, part: 1}",
  "---\ntitle: x\n...\n",
  "title: a, part:b\n",
])("setting the part in %j keeps the other settings", (text) =>
  expect(load(withPart(text, 2))).toEqual({ ...(text && load(text)), part: 2 }),
);
