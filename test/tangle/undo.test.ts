import { chmodSync, readdirSync, readlinkSync, renameSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { chunk, lines, TWO_PARTS } from "../support/books.js";
import { folder, sandbox } from "../support/sandbox.js";

function tangled(files = { "docs/a.md": chunk("a.txt", "one") }, ...args) {
  const box = sandbox(files);
  expect(box.tangle(...args).status).toBe(0);
  return box;
}

test("it puts a stitched chapter back byte for byte, and the file's edit is safe again", () => {
  const saved = Buffer.from(`\ufeff${chunk("a.txt", "é")}`.replaceAll("\n", "\r\n"), "utf16le");
  const box = tangled({ "docs/a.md": saved }).write({ "a.txt": "edit\n" });
  chmodSync(box.path("docs/a.md"), 0o600);
  const before = box.snapshot();
  box.tangle("stitch");
  expect(box.tangle("undo").stdout).toBe("restored docs/a.md\nundid tangle stitch\n");
  expect(box.snapshot()).toEqual(before);
  expect(statSync(box.path("docs/a.md")).mode & 0o777).toBe(0o600);
  expect(box.tangle().stderr).toContain("a.txt: has edits");
  expect(box.tangle("stitch").status).toBe(0);
});

test("a stitched edit comes back to its file if a later tangle took it away", () => {
  const box = tangled(TWO_PARTS).write({ "new.txt": "edit\n" });
  box.tangle("stitch");
  box.tangle("--part", "1");
  expect(box.tangle("undo").status).toBe(0);
  expect([box.read("new.txt"), box.read("docs/part-2.md")]).toEqual([
    "edit\n",
    TWO_PARTS["docs/part-2.md"],
  ]);
});

test("it undoes verify --update", () => {
  const chapter = chunk("a.txt", "1") + lines("```console", "$ echo new", "old", "```");
  const box = sandbox({ "docs/a.md": chapter });
  box.tangle("verify", "--update");
  expect(box.read("docs/a.md")).not.toBe(chapter);
  expect(box.tangle("undo").stdout).toContain("undid tangle verify --update");
  expect(box.read("docs/a.md")).toBe(chapter);
});

test("it brings back what --force overwrote or removed, in any --out, after a move", () => {
  const outer = sandbox();
  const box = folder(outer.path("here")).write(TWO_PARTS);
  box.tangle("--out", "build");
  const mine = { "build/app.txt": "mine\r\n", "build/new.txt": "\0\xff" };
  box.write(mine).tangle("--out", "build", "--part", "1", "--force");
  renameSync(box.dir, outer.path("there"));
  const moved = folder(outer.path("there"));
  expect(moved.tangle("undo").status).toBe(0);
  expect(Object.keys(mine).map(moved.read)).toEqual(Object.values(mine));
  expect(moved.tangle("--out", "build").status).toBe(1);
});

test("it brings back a link that --force removed", () => {
  const box = tangled(TWO_PARTS).write({ "mine.txt": "mine\n" });
  box.remove("new.txt");
  box.link("new.txt", "mine.txt").tangle("--part", "1", "--force");
  box.tangle("undo");
  expect(readlinkSync(box.path("new.txt"))).toBe("mine.txt");
});

test("it brings back what weave --force replaced", () => {
  const mine = { "site/index.html": "mine", "site/woven/manifest.json": '{"name":"app"}' };
  const box = sandbox({ "docs/a.md": chunk("a.txt", "1"), ...mine });
  expect(box.tangle("weave", "--force").status).toBe(0);
  box.tangle("undo");
  expect(Object.keys(mine).map(box.read)).toEqual(Object.values(mine));
  expect(box.exists("site/.tangle")).toBe(false);
});

test("runs that lose nothing are passed over, and so is the tangler's own later text", () => {
  const box = tangled().write({ "a.txt": "mine\n" });
  box.tangle("--force");
  box.edit("docs/a.md", "one", "two").tangle("--force");
  box.tangle("undo");
  expect(box.read("a.txt")).toBe("mine\n");
});

test("it goes back twenty runs, and then says that there is no more", () => {
  const box = tangled({ "docs/a.md": chunk("a.txt", "0") });
  for (let n = 1; n <= 22; n++) box.write({ "a.txt": `${n}\n` }).tangle("stitch");
  for (let n = 21; n >= 2; n--) {
    box.tangle("undo");
    expect(box.read("docs/a.md")).toBe(chunk("a.txt", `${n}`));
  }
  expect(box.tangle("undo")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("nothing to undo"),
  });
  expect(box.read("a.txt")).toBe("22\n");
  expect(readdirSync(box.path(".tangle"))).toEqual([".gitignore", "state.json"]);
});

test.each([
  ["a chapter that was edited", ["stitch"], "docs/a.md", (box) => box.edit("docs/a.md", "my", "x")],
  ["a chapter that was removed", ["stitch"], "docs/a.md", (box) => box.remove("docs/a.md")],
  ["a file that was edited", ["--force"], "a.txt", (box) => box.write({ "a.txt": "newer\n" })],
])("it names %s since, and changes nothing", (_, args, file, change) => {
  const box = tangled({ "docs/a.md": chunk("a.txt", "a"), "docs/b.md": chunk("b.txt", "b") });
  box.write({ "a.txt": "my a\n", "b.txt": "my b\n" }).tangle(...args);
  change(box);
  const before = box.snapshot();
  const { status, stderr } = box.tangle("undo");
  expect([status, box.snapshot()]).toEqual([1, before]);
  const [, named, copy] = /^(\S+): has changed since .* earlier text is in (\S+),/.exec(stderr);
  expect(named).toBe(file);
  expect(box.read(copy)).toBe(file === "a.txt" ? "my a\n" : chunk("a.txt", "a"));
});

test.each([
  "{",
  '{"version":2}',
  '{"version":1,"root":"","ledger":"x","kept":[{"target":".git/x"}]}',
])("the damaged record %s is named", (record) => {
  const box = tangled().write({ ".tangle/undo/1/run.json": record, ".tangle/undo/1/0": "x" });
  expect(box.tangle("undo").stderr).toMatch(/^.tangle\/undo\/1: .*damaged/);
});
