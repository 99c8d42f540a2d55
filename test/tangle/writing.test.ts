import { chmodSync, mkdirSync, statSync, symlinkSync, utimesSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { chunk, inPart, TWO_PARTS } from "../support/books.js";
import { sandbox } from "../support/sandbox.js";

function tangled(files = TWO_PARTS) {
  const box = sandbox(files);
  expect(box.tangle().status).toBe(0);
  return box;
}

test("a prose edit does not touch the outputs", () => {
  const box = tangled();
  utimesSync(box.path("app.txt"), 1000, 1000);
  box.write({ "docs/part-1.md": `${box.read("docs/part-1.md")}\nMore prose.\n` });
  expect(box.tangle().stdout).toBe("part 2: 3 files, 0 changed\n");
  expect(statSync(box.path("app.txt")).mtimeMs).toBe(1_000_000);
});

test("a changed file is replaced by rename, and keeps its permissions", () => {
  const box = tangled();
  chmodSync(box.path("new.txt"), 0o600);
  const before = statSync(box.path("new.txt"));
  box.edit("docs/part-2.md", "\nnew\n", "\nnewer\n").tangle();
  expect(statSync(box.path("new.txt")).ino).not.toBe(before.ino);
  expect(statSync(box.path("new.txt")).mode).toBe(before.mode);
});

test("a file that starts with #! is executable, and is made so again", () => {
  const box = tangled({ "docs/a.md": chunk("run.sh", "#!/bin/sh", "echo ran") });
  chmodSync(box.path("run.sh"), 0o644);
  expect(box.tangle("check").stderr).toContain("run.sh: not executable");
  box.tangle();
  expect(box.run("./run.sh", []).stdout).toBe("ran\n");
});

test("--part, book.yml and --out choose what goes where", () => {
  const box = sandbox({ ...TWO_PARTS, "docs/book.yml": "part: 1\n" });
  box.tangle("--out", "one");
  box.tangle("--out", "two", "--part", "2");
  expect([box.read("one/app.txt"), box.read("two/app.txt")]).toEqual([
    "start\n  hello\nend\n",
    "start\n  goodbye\nend\n",
  ]);
});

test(".tangle ignores itself in git", () => {
  const box = sandbox(TWO_PARTS).commit();
  box.tangle();
  expect(box.git("status", "--porcelain")).toBe("?? app.txt\n?? new.txt\n?? shared.txt");
});

describe("left-over files", () => {
  test("a renamed output leaves nothing behind", () => {
    const box = tangled({ "docs/a.md": chunk("old/deep/name.txt", "1") });
    box.edit("docs/a.md", "old/deep/name.txt", "new.txt").tangle();
    expect([box.exists("old"), box.read("new.txt")]).toEqual([false, "1\n"]);
  });

  test("nor does it in a fresh clone", () => {
    const box = tangled().commit().clone();
    box.edit("docs/part-2.md", "new.txt", "renamed.txt");
    expect(box.tangle("check").stderr).toContain("new.txt: left over");
    box.tangle();
    expect([box.exists("new.txt"), box.exists("renamed.txt")]).toEqual([false, true]);
  });

  test("a deleted chapter takes its files along", () => {
    const box = tangled();
    box.remove("docs/shared.md");
    expect(box.tangle().stdout).toContain("removed shared.txt");
  });

  test("a file may become a folder, and a file again", () => {
    const box = tangled({
      "docs/1.md": inPart(1, chunk("a", "file")),
      "docs/2.md": inPart(2, chunk("a>>:="), chunk("a/b/c", "inside")),
    });
    box.tangle("--part", "1");
    expect(box.read("a")).toBe("file\n");
    box.tangle();
    expect(box.read("a/b/c")).toBe("inside\n");
  });

  test("a linked output loses its link, and not what that points to", () => {
    const box = tangled().write({ "kept/new.txt": "new\n" });
    box.remove("new.txt");
    box.link("new.txt", "kept/new.txt");
    expect(box.tangle("--part", "1").stdout).toContain("removed new.txt");
    expect([box.exists("new.txt"), box.read("kept/new.txt")]).toEqual([false, "new\n"]);
  });

  test("a linked folder stays when its last file goes", () => {
    const box = sandbox(TWO_PARTS).link("old", "real");
    mkdirSync(box.path("real"));
    box.tangle("--part", "1");
    box.tangle();
    expect([box.exists("old"), box.exists("real/draft.txt")]).toEqual([true, false]);
  });

  test("two books share a folder in peace", () => {
    const box = sandbox({ "a.md": chunk("a.txt", "a"), "b.md": chunk("b.txt", "b") });
    box.tangle("a.md");
    box.tangle("b.md");
    expect(box.exists("a.txt")).toBe(true);
    box.edit("a.md", "a.txt", "c.txt").tangle("a.md");
    expect([box.exists("a.txt"), box.exists("b.txt")]).toEqual([false, true]);
  });

  test("a file that has since been committed by hand is left alone", () => {
    const box = tangled();
    box.remove("docs/shared.md");
    box.write({ "shared.txt": "mine now\n" }).commit().tangle();
    expect(box.read("shared.txt")).toBe("mine now\n");
  });
});

describe("nothing is lost", () => {
  test.each([
    ["overwritten", "app.txt", []],
    ["removed", "new.txt", ["--part", "1"]],
  ])("an edited file is not %s, and no other file is written", (_, file, args) => {
    const box = tangled().write({ [file]: "my work\n" });
    box.edit("docs/shared.md", "\nshared\n", "\nchanged\n");
    const before = box.snapshot();
    const { status, stderr } = box.tangle(...args);
    expect(stderr).toMatch(new RegExp(`^${file}: .*tangle stitch.*--force`));
    expect(status).toBe(1);
    expect(box.snapshot()).toEqual(before);
    expect(box.tangle(...args, "--force").status).toBe(0);
    expect(box.tangle("check", ...args).status).toBe(0);
  });

  test("a file that was there first is not overwritten", () => {
    const box = sandbox({ ...TWO_PARTS, "app.txt": "mine\n" });
    expect(box.tangle().status).toBe(1);
    expect(box.read("app.txt")).toBe("mine\n");
  });

  test("with no state, another part's output may be replaced", () => {
    const box = tangled();
    box.remove(".tangle");
    expect(box.tangle("--part", "1").status).toBe(0);
    expect([box.exists("new.txt"), box.read("old/draft.txt")]).toEqual([false, "draft\n"]);
  });

  test("in a fresh clone, what HEAD holds may be replaced, but an edit may not", () => {
    const box = tangled().commit().clone();
    box.edit("docs/part-2.md", "goodbye", "farewell").write({ "new.txt": "my work\n" });
    expect(box.tangle().stderr).toMatch(/^new\.txt: [^\n]*\n$/);
    box.git("checkout", "new.txt");
    expect(box.tangle().stdout).toContain("wrote app.txt");
  });

  test("right after checking out a part, a clean tree stays clean and an edit stays safe", () => {
    const box = tangled().commit();
    box.tangle("tags");
    box.git("checkout", "-q", "part-1");
    box.edit("app.txt", "hello", "typed in");
    expect(box.tangle().status).toBe(1);
    box.git("checkout", "app.txt");
    expect(box.tangle().status).toBe(0);
    expect(box.git("status", "--porcelain")).toBe("");
  });

  test.each([
    ["a linked folder", "link/x", (outside) => outside.dir, "out of the output folder"],
    ["a dangling link", "link", (outside) => outside.path("x"), "out of the output folder"],
    ["a dangling folder", "link/x", (outside) => outside.path("x"), "out of the output folder"],
    ["a link into .git", "link/x", () => ".git", "enters .git"],
    ["a link to a chapter", "link", () => "docs/a.md", "it is a chapter"],
  ])("%s is refused, even with --force", (_, path, target, message) => {
    const outside = sandbox();
    const box = sandbox({ "docs/a.md": chunk(path, "1") });
    mkdirSync(box.path(".git"));
    symlinkSync(target(outside), box.path("link"));
    expect(box.tangle("--force")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(message),
    });
    expect(outside.snapshot()).toEqual({});
  });
});
