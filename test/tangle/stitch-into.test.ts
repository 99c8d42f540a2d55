import { chmodSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { chunk, inPart, lines } from "../support/books.js";
import { repositoryOf } from "../support/histories.js";
import { sandbox } from "../support/sandbox.js";

const FINE = { status: 0, stderr: "" };
const ONE = inPart(
  1,
  chunk("a.py", "def f():", "    <<the body>>", "f()"),
  chunk("the body", "one()", "two()"),
);
const TWO = inPart(2, "# More\n");
const patch = (name, ...code) => lines("", "```diff", `<<${name}>>~=`, ...code, "```");

function tangled(files = {}, ...args) {
  const box = sandbox({ "docs/1.md": ONE, "docs/2.md": TWO, ...files });
  expect(box.tangle(...args)).toMatchObject(FINE);
  return box;
}

function stitch(box, ...args) {
  const result = box.tangle("stitch", "--into", "docs/2.md", ...args);
  expect(result).toMatchObject(FINE);
  expect(box.read("docs/1.md")).toBe(ONE);
  return result.stdout;
}

function refused(box, ...args) {
  const before = box.snapshot();
  const { status, stderr } = box.tangle("stitch", "--into", ...args);
  expect(box.snapshot()).toEqual(before);
  return `${status} ${stderr}`;
}

test("edits become patches to their chunks, and named files become chunks", () => {
  const box = tangled().edit("a.py", "two()", "dos()").edit("a.py", "def", "import os\ndef");
  box.write({ "lib/b.cc": "@\na << b\n", "unnamed.txt": "x\n" });
  expect(stitch(box, "lib/b.cc")).toMatch(
    /^docs\/2.md:7:1: added <<a.py>>~=\n[\s\S]*added 3 chunks to docs\/2.md\n$/,
  );
  expect(box.read("docs/2.md")).toBe(
    TWO +
      patch("a.py", "+import os", " def f():") +
      patch("the body", " one()", "-two()", "+dos()") +
      lines("", "```cc verbatim", "<<lib/b.cc>>=", "@", "a << b", "```"),
  );
  expect(box.tangle("check", "--strict")).toMatchObject(FINE);
  expect(stitch(box, "lib/b.cc")).toBe("no file has edits to stitch\n");
  expect(box.tangle("--part", "1")).toMatchObject(FINE);
  expect(box.read("a.py")).toBe(lines("def f():", "    one()", "    two()", "f()"));
  expect(box.exists("lib/b.cc")).toBe(false);
});

test("--dry-run writes nothing, and undo leaves the edits as the user's", () => {
  const box = tangled().edit("a.py", "two", "dos").write({ "b.py": "new\n" });
  const before = box.snapshot();
  expect(stitch(box, "b.py", "--dry-run")).toMatch(/\+\+dos\(\)\n[\s\S]*would add 2 chunks/);
  expect(box.snapshot()).toEqual(before);
  stitch(box, "b.py");
  expect(box.tangle("undo")).toMatchObject(FINE);
  expect(box.read("docs/2.md")).toBe(TWO);
  expect(box.tangle().stderr).toMatch(/^a.py: has edits/);
  expect([box.read("a.py"), box.read("b.py")]).toEqual([before["a.py"], "new\n"]);
});

test.each([
  ["CRLF and a byte-order mark", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["no last newline", (text) => Buffer.from(text.trimEnd())],
])("a chapter keeps its %s", (_, save) => {
  const box = tangled({ "docs/2.md": save(TWO) }).edit("a.py", "two", "día");
  stitch(box);
  expect(readFileSync(box.path("docs/2.md"))).toEqual(
    save(TWO + patch("the body", " one()", "-two()", "+día()")),
  );
});

test("a new file keeps its form, also through a later stitch, and a missing one that is named goes", () => {
  const files = { "dos.txt": "a\r\nb", "lib.rs": "#![no_std]\n", "go.sh": "#!/bin/sh\n" };
  const box = tangled().write(files);
  chmodSync(box.path("go.sh"), 0o755);
  box.remove("a.py");
  stitch(box, "docs", "a.py", ...Object.keys(files));
  expect(box.read("docs/2.md")).toMatch(
    /txt crlf no-final-newline\n[\s\S]*rs not-executable\n[\s\S]*sh\n<</,
  );
  expect(box.edit("dos.txt", "b", "c").tangle("stitch")).toMatchObject(FINE);
  expect(box.tangle("--out", "out").stdout).toContain("3 files");
  expect(box.read("out/dos.txt")).toBe("a\r\nc");
  expect(box.run("find", ["out", "-type", "f", "-perm", "-u+x"]).stdout).toBe("out/go.sh\n");
});

describe.each([[[]], [["--into", "docs/2.md"]]])("stitch %j says what it cannot carry", (into) => {
  const FILES = { "bare.txt": "a", "dos.txt": "a\r\n", "go.sh": "#!/bin/sh\n", "a.rs": "#![a]\n" };
  const prepared = () => {
    const box = tangled().write(FILES);
    chmodSync(box.path("go.sh"), 0o755);
    stitch(box, ...Object.keys(FILES));
    return box;
  };

  test.each([
    ["bare.txt", "a\n", "its last newline", "take no-final-newline off"],
    ["bare.txt", "b\n", "its last newline", "take no-final-newline off"],
    ["go.sh", "#!/bin/sh", "its last newline", "add no-final-newline to"],
    ["dos.txt", "a\n", "its line ends", "take crlf off"],
    ["go.sh", 0o644, "its right to run", "add not-executable to"],
    ["a.rs", 0o755, "its right to run", "take not-executable off"],
    ["bare.txt", "\ufeffa", "its encoding", "no byte-order mark"],
  ])("%s as %j", (file, change, what, remedy) => {
    const box = prepared();
    if (typeof change === "number") chmodSync(box.path(file), change);
    else box.write({ [file]: change });
    const { status, stderr } = box.tangle("stitch", ...into);
    expect(status).toBe(0);
    expect(stderr).toMatch(new RegExp(`^${file}: warning: the change to ${what} .*${remedy}.*\n$`));
  });
});

test("a part may take back what the one before it added, if the file is named", () => {
  const box = tangled({ "docs/2.md": TWO + chunk("a.py", "trace()"), "docs/3.md": inPart(3) });
  const into = (...args) => box.tangle("stitch", "--into", "docs/3.md", ...args);
  box.commit().edit("a.py", "trace()\n", "");
  expect(into().stdout).toMatch(/^a.py went back.*add its path to this command\n/);
  expect(into("a.py")).toMatchObject(FINE);
  expect(box.read("docs/3.md")).toContain("\n-trace()\n");
  expect(box.tangle().stdout).toContain("0 changed");
});

test("a new or deleted file that is not named is pointed out", () => {
  const box = tangled({ ".gitignore": "*.log\n" }).commit();
  box.write({ "staged.py": "1\n", "lib/new.py": "2\n", "named.py": "3\n" });
  box.write({ "run.log": "", "docs/picture.svg": "" }).git("add", "staged.py");
  expect(stitch(box, "named.py")).toMatch(/^new, and not in the book: staged.py, lib\/new.py; to/);
  expect(stitch(box, "staged.py", "lib/new.py")).not.toContain("not in the book");
  box.remove("a.py");
  expect(box.tangle("stitch", "--into", "docs/2.md").stderr).toMatch(
    /a.py is missing.*to remove it from this part on, add its path/,
  );
});

test("the files of a book at the top of its folder are not pointed out as new", () => {
  const box = sandbox({ "1.md": ONE }).commit();
  box.tangle(".");
  box.write({ "2.md": TWO, "book.yml": "title: Top\n", "new.py": "1\n" });
  box.write({ "3.md": "---\npart: 3\ncopy: { logo.svg: drawing.svg }\n---\n", "drawing.svg": "" });
  expect(box.tangle("stitch", "--into", "2.md").stdout).toMatch(
    /^new, and not in the book: new.py; to/,
  );
});

test.each(["stitch", "tags"])("%s warns when the folder that it reads has no chunks", (command) => {
  const box = sandbox({ "docs/api.md": "# API\n", "book/1.md": ONE }).commit();
  expect(box.tangle(command)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^docs\/api.md:1:1: warning: the book has no chunks/),
  });
});

test("lines go on the right side of what an earlier patch added", () => {
  const box = tangled({ "docs/2.md": TWO + patch("the body", " one()", "+half()") });
  const edited = lines(
    "def f():",
    "    one()",
    "    a()",
    "    half()",
    "    b()",
    "    two()",
    "    one()",
    "f()",
  );
  stitch(box.write({ "a.py": edited }));
  expect(box.tangle("-R", "a.py").stdout).toBe(edited);
});

test("an edit flows from the chapter through later parts", () => {
  const box = tangled({ "docs/3.md": inPart(3, chunk("a.py", "later()")) }).edit(
    "a.py",
    "two",
    "dos",
  );
  stitch(box);
  expect(box.tangle("check")).toMatchObject(FINE);
  expect(box.tangle("-R", "a.py", "--part", "2").stdout).toContain("dos");
  expect(refused(box.edit("a.py", "later", "soon"), "docs/2.md")).toMatch(
    /^1 .*comes later, at docs\/3.md/,
  );
});

test("an exercise takes a solution, and no part changes", () => {
  const box = tangled({ "docs/try/it.md": lines("---", "part: 2", "exercise: it", "---") }).edit(
    "a.py",
    "two",
    "dos",
  );
  expect(box.tangle("stitch", "--into", "docs/try/it.md")).toMatchObject(FINE);
  expect(box.tangle("check", "--exercise", "it")).toMatchObject(FINE);
  expect(box.tangle("-R", "a.py").stdout).toContain("two");
});

test("the next part can follow straight after an import", () => {
  const box = repositoryOf([{ files: { "a.txt": "a\nb\n" } }]);
  expect(box.tangle("import", "--into", "book")).toMatchObject(FINE);
  box.write({ "book/next.md": TWO, "a.txt": "a\nc\n" });
  expect(box.tangle("stitch", "--into", "book/next.md")).toMatchObject(FINE);
  expect(box.read("book/next.md")).toBe(TWO + patch("a.txt", " a", "-b", "+c"));
});

describe("nothing is written", () => {
  test("if a later patch would lose its place", () => {
    const box = tangled(
      { "docs/3.md": inPart(3, patch("the body", " two()", "+three()")) },
      "--part",
      "2",
    );
    expect(refused(box.edit("a.py", "two", "dos"), "docs/2.md")).toMatch(
      /^1 docs\/3.md:.*would break this/,
    );
  });

  test("if the files are from before a change that the chapter has", () => {
    const box = tangled({ "docs/2.md": TWO + chunk("a.py", "g()") }, "--part", "1");
    expect(refused(box.edit("a.py", "two", "dos"), "docs/2.md")).toMatch(
      /^1 a.py: .*from part 1, not part 2/,
    );
  });

  const exercise = (name, text = "") => lines("---", "part: 1", `exercise: ${name}`, "---") + text;
  test.each([
    [["--exercise", "e"], "docs/2.md", "exercise e, not part 2; tangle stitch --exercise e "],
    [["--exercise", "e"], "docs/f.md", "exercise e, not exercise f"],
    [["--part", "2"], "docs/f.md", "part 2, not exercise f; tangle stitch --part 2 "],
    [
      ["--through", "docs/1.md:10"],
      "docs/2.md",
      "through docs/1.md:10, not part 2; tangle stitch t",
    ],
  ])("if the files are from %j, and %s would get their difference", (from, into, why) => {
    const box = tangled({
      "docs/2.md": TWO + chunk("a.py", "g()"),
      "docs/e.md": exercise("e", chunk("a.py", "solution()")),
      "docs/f.md": exercise("f"),
    });
    box.commit().tangle(...from);
    expect(refused(box.edit("a.py", "def f", "def h"), into)).toContain(why);
  });

  test("if a new name would change an earlier part", () => {
    const box = tangled({ "docs/0.md": lines("``` verbatim", "<<x.txt>>=", "<<b>>", "```") });
    expect(refused(box.write({ b: "b\n" }), "docs/2.md", "b")).toMatch(/^1 .*(part 0|part 2)/);
  });

  test("if the end of the chapter would swallow the patch", () => {
    const box = tangled({ "docs/2.md": `${TWO}<!-- later\n` }).edit("a.py", "two", "dos");
    expect(refused(box, "docs/2.md")).toMatch(/^1 docs\/2.md:.*comment/);
  });

  test("for a file that cannot be added, or a chapter that is none", () => {
    const box = tangled({ "docs/3.md": inPart(3, chunk("later", "x")) }, "--part", "2");
    box.write({ "logo.png": "\0", later: "y\n", "lib/a": "" }).link("link", "a.py");
    const said = refused(
      box,
      "docs/2.md",
      "logo.png",
      "later",
      "lib",
      "link",
      "gone",
      "docs/1.md",
      "../x",
    );
    for (const cause of [
      "copy:",
      "further on",
      "a folder",
      "symbolic",
      "no such file",
      "a chapter",
      "..",
    ])
      expect(said).toContain(cause);
    expect(refused(box, "docs/9.md")).toMatch(/^2 .*create it/);
    expect(refused(box, "docs")).toMatch(/^2 .*Markdown chapter/);
  });
});
