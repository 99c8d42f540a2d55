import { utimesSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { chunk, inPart, lines } from "../support/books.js";
import { sandbox } from "../support/sandbox.js";

const twoParts = (...names) => ({
  "docs/1.md": inPart(1, ...names.map((name) => chunk(name, "one é $Id$"))),
  "docs/2.md": inPart(2, ...names.map((name) => chunk(name, "two"))),
});

/** Tags the book, and holds each tag of a fresh clone to `git status` and `tangle check`. */
function expectFaithful(author, ...cloneOptions) {
  expect(author.tangle("tags")).toMatchObject({ status: 0, stderr: "" });
  const reader = author.clone(...cloneOptions);
  for (const tag of reader.git("tag").split("\n")) {
    reader.git("checkout", "-q", tag);
    // Git looks inside a file only if its time has changed.
    for (const path of reader.git("ls-files", "-z").split("\0").filter(Boolean))
      utimesSync(reader.path(path), 1, 1);
    expect(reader.git("status", "--porcelain"), tag).toBe("");
    expect(reader.tangle("check"), tag).toMatchObject({ status: 0, stderr: "" });
  }
  return reader;
}

const blobsOf = (box, commit, paths) => box.git("ls-tree", commit, "--", ...paths);

describe("attributes", () => {
  test("a file is stored as git add stores it, whatever this machine adds", () => {
    const names = ["crlf.bat", "crlf.txt", "ident.txt", "latin.txt", "filtered.txt"];
    const author = sandbox({
      ...twoParts(...names),
      "rot13.sh": "tr a-z n-za-m\n",
      ".gitattributes": lines(
        "crlf.* text eol=crlf",
        "ident.txt ident",
        "latin.txt working-tree-encoding=ISO-8859-1",
        "filtered.txt filter=rot13",
        "docs/* filter=rot13",
      ),
    });
    const settings = ["clean=sh rot13.sh", "smudge=tr a-z n-za-m"].map((s) => `filter.rot13.${s}`);
    author.git("init", "-q");
    for (const setting of settings) author.git("config", ...setting.split("="));
    author.tangle();
    const options = settings.flatMap((setting) => ["-c", setting]);
    const reader = expectFaithful(author.commit(), ...options);
    const same = [...names, ".gitattributes"];
    expect(blobsOf(author, "part-2", same)).toBe(blobsOf(author, "HEAD", same));

    reader.git("checkout", "-q", "origin/HEAD");
    reader.write({ ".git/info/attributes": "* -text -filter\n", ".git/more": "* ident text\n" });
    reader.git("config", "core.attributesFile", reader.path(".git/more"));
    reader.git("config", "core.autocrlf", "true");
    expect(reader.tangle("tags", "--check")).toMatchObject({ status: 0 });
  });

  test("a file that git would not give back is stored as it is", () => {
    const author = sandbox({
      ...twoParts("auto.bat", "bin/[lf].cmd", "wide.ps1"),
      ".gitattributes": "* text=auto eol=lf\n*.cmd text\n*.ps1 working-tree-encoding=UTF-16",
    });
    expectFaithful(author.commit());
    expect(author.git("show", "part-1:bin/.gitattributes")).toContain("-text");
    expect(author.git("diff", "HEAD", "part-0", "--", ".gitattributes", "bin")).toBe("");
  });

  test("tangled attributes and ignore rules count from their own part on", () => {
    const author = sandbox({
      "notes.txt": "committed with\r\n",
      "docs/1.md": inPart(
        1,
        chunk("run.bat", "echo"),
        chunk(".gitattributes", "*.bat eol=crlf", "*.txt text"),
        chunk(".gitignore", "*.bat"),
      ),
      "docs/2.md": inPart(2, chunk(".gitattributes>>:="), chunk(".gitignore>>:=", "*.txt")),
    });
    expectFaithful(author.commit());
    const sizes = ["part-1:run.bat", "part-2:run.bat", "part-1:notes.txt", "part-2:notes.txt"];
    expect(sizes.map((name) => author.git("cat-file", "-s", name))).toEqual(["5", "6", "15", "16"]);
  });

  test("tangled attributes that spoil a file are refused", () => {
    const text = chunk("run.bat", "echo") + chunk(".gitattributes", "* text eol=lf");
    const { stderr } = sandbox({ "docs/a.md": text }).commit().tangle("tags");
    expect(stderr).toMatch(/^run\.bat: .* in the book's \.gitattributes, give it -text/);
  });

  test("a copy matches its source as checked out, and the source is never excluded", () => {
    const author = sandbox({
      ".gitattributes": "docs/locks/* eol=crlf\n",
      "docs/book.yml": "  exclude: [docs]\r\n",
      "docs/locks/1": "locked\r\n",
      "docs/locks/unused": "",
      "docs/1.md": lines("---", "part: 1", "copy: { lock: locks/1 }", "---"),
    });
    expect(expectFaithful(author.commit()).git("ls-files", "docs", "lock")).toBe(
      "docs/1.md\ndocs/book.yml\ndocs/locks/1\nlock",
    );
  });
});

describe("links and submodules", () => {
  test("linked folders, chapters and settings are followed, and kept", () => {
    const author = sandbox({
      "store/book.yml": "exclude: [store, text, src]\n",
      "store/more/1.md": inPart(1, chunk("src/a.txt", "a")),
      "store/b.txt": inPart(1, chunk("b.txt", "b")),
      "lib/kept.txt": "",
    });
    author.link("docs", "text").link("text/more", "../store/more").link("src", "lib");
    author.link("text/b.md", "../store/b.txt").link("text/book.yml", "../store/book.yml");
    const reader = expectFaithful(author.commit());
    expect([reader.read("lib/a.txt"), reader.read("b.txt")]).toEqual(["a\n", "b\n"]);
  });

  test.each([
    ["docs/more", "../../elsewhere", /^docs\/more: .*out of the repository/],
    ["docs/b.md", "../draft.md", /^docs\/b\.md: .*draft\.md, which is not committed/],
    ["src", "../elsewhere", /bad path <<src\/a\.txt>>: a symbolic link leads it out/],
  ])("the link %s to %s is refused", (name, target, cause) => {
    const author = sandbox({ "docs/a.md": chunk("src/a.txt", "a") }).link(name, target);
    expect(author.commit().tangle("tags")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(cause),
    });
  });

  function withSubmodule(path, files) {
    const author = sandbox({ "docs/a.md": chunk("src/a.txt", "a") }).commit();
    const { dir } = sandbox(files).commit();
    author.git("-c", "protocol.file.allow=always", "submodule", "add", "-q", dir, path);
    return author.commit();
  }

  test.each(["vendor", "docs/theme"])("a submodule with no chapter stays at %s", (path) => {
    const author = withSubmodule(path, { "README.md": "# A library\n" });
    expectFaithful(author);
    expect(blobsOf(author, "part-0", [path])).toMatch(/^160000 commit/);
  });

  test.each(["docs/more", "src"])("a submodule at %s that the book needs is refused", (path) => {
    const author = withSubmodule(path, { "b.md": chunk("b.txt", "b") });
    expect(author.tangle("tags").stderr).toContain(`the submodule ${path}`);
    expect(author.git("tag")).toBe("");
  });
});
