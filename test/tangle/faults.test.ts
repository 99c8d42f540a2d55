import { expect, test } from "vitest";
import { chunk, inPart, lines } from "../support/books.js";
import { sandbox } from "../support/sandbox.js";

test.each([
  [
    "an undefined name",
    chunk("a", "  <<greting>>") + chunk("greeting", "1"),
    "3:3: undefined chunk <<greting>>; did you mean <<greeting>>? For a literal <<, write @<<",
  ],
  ["a tight shift", chunk("a", "(a<<2)|(b>>3)"), "3:3: undefined chunk <<2)|(b>>"],
  [
    "spaces around a real name",
    chunk("a", "x << b >>") + chunk("b"),
    "3:3: undefined chunk << b >>; did you mean <<b>>?",
  ],
  ["a spaced name alone on its line", chunk("a", "<< x >>"), "3:1: undefined chunk << x >>"],
  [
    "a name in a quote",
    lines("> ```", "> <<a>>=", ">  <<x>>", "> ```"),
    "3:4: undefined chunk <<x>>",
  ],
  ["a name in an unused chunk", chunk("no use", "<<x>>"), "3:1: undefined chunk <<x>>"],
  [
    "a cycle",
    chunk("a", "<<b>>") + chunk("b", "<<c>>") + chunk("c", "<<b>>"),
    "13:1: cycle: <<b>> -> <<c>> -> <<b>>",
  ],
  ["a cycle through the file", chunk("a", "<<a>>"), "3:1: cycle: <<a>> -> <<a>>"],
  ["a path with ..", chunk("x/../../a"), "2:1: bad path <<x/../../a>>: it has .."],
  ["an absolute path", chunk("/a"), "2:1: bad path <</a>>: it is absolute"],
  ["a drive letter", chunk("C:/a"), "2:1: bad path <<C:/a>>: it is absolute"],
  ["a path into .git", chunk("x/.Git/config"), "2:1: bad path <<x/.Git/config>>: it enters .git"],
  ["a path into .tangle", chunk(".tangle/a"), "2:1: bad path <<.tangle/a>>: it enters .tangle"],
  ["a folder's path", chunk("a/"), "2:1: bad path <<a/>>: it names a folder"],
  ["a folder in the way", chunk("docs"), "2:1: bad path <<docs>>: a folder stands there"],
  [
    "a file in the way",
    chunk("docs/ok.md/a"),
    "2:1: bad path <<docs/ok.md/a>>: docs/ok.md is a file",
  ],
  ["a chapter's path", chunk("docs/ok.md"), "2:1: bad path <<docs/ok.md>>: it is a chapter"],
  [
    "a chapter to be",
    chunk("docs/new.md"),
    "2:1: bad path <<docs/new.md>>: it would be read as a chapter",
  ],
  [
    "two names for a path",
    chunk("a") + chunk("./a"),
    "6:1: bad path <<./a>>: it is the same file as <<a>>",
  ],
  [
    "paths that differ in case",
    chunk("a") + chunk("A"),
    "6:1: bad path <<A>>: it differs only in letter case",
  ],
  [
    "a file as a folder",
    chunk("a") + chunk("a/b"),
    "6:1: bad path <<a/b>>: its folder is also the file <<a>>",
  ],
  [
    "front matter that is not YAML",
    lines("---", "part: 1", "part: 2", "---"),
    "3:1: bad front matter: duplicate",
  ],
  [
    "front matter that is no mapping",
    lines("---", "part:1", "---"),
    "2:1: bad front matter: expected",
  ],
  [
    "a part that is no number",
    lines("---", "title: x", "part: two", "---"),
    "3:1: bad front matter: part must be",
  ],
  ["a negative part", inPart(-1), "2:1: bad front matter: part must be"],
  ["Part for part", lines("---", "Part: 1", "---"), '2:1: bad front matter: write "part"'],
  [
    "unclosed front matter",
    lines("---", "part: 1", "", "# Title"),
    "1:1: bad front matter: it has no closing",
  ],
  [
    "an unclosed fence",
    lines("text", "```", "<<a>>=", "1", "@"),
    "2:1: unclosed fence: the file ends",
  ],
  [
    "a fence that runs into the next",
    lines("```", "<<a>>=", "1", "", "```ts", "<<b>>=", "```"),
    "1:1: unclosed fence: no ``` comes before the fence at line 5",
  ],
  [
    "code that slips out of its list",
    lines("- ```", "  <<a>>=", "  1", "2"),
    "1:3: unclosed fence: its list item",
  ],
  [
    "a space before =",
    lines("```", "<<a>> =", "1", "```"),
    "2:1: this is nearly a definition; write <<a>>=",
  ],
  [
    "a space before := in a chunk",
    chunk("a", "<<b>> :=") + chunk("b"),
    "3:1: this is nearly a definition; write <<b>>:=",
  ],
  ["code after =", lines("```", "<<a>>= 1", "```"), "2:1: this is nearly a definition"],
  ["an indented header", lines("```", " <<a>>=", "```"), "2:1: this is nearly a definition"],
  ["a missing bracket", lines("```", "<<a>=", "```"), "2:1: this is nearly a definition"],
  ["a bare near miss", lines("text", "<<a>> =", "1", "@"), "2:1: this is nearly a definition"],
  ["UTF-16 with no BOM", Buffer.from(chunk("a"), "utf16le"), "1: NUL byte"],
])("%s gives its place and cause, exits 1 and writes nothing", (_, text, message) => {
  const box = sandbox({ "docs/bad.md": text, "docs/ok.md": chunk("ok.txt", "fine") });
  const before = box.snapshot();
  const { status, stderr } = box.tangle();
  expect(stderr).toContain(`docs/bad.md:${message}`);
  expect(status).toBe(1);
  expect(box.snapshot()).toEqual(before);
});

test("one run lists every fault", () => {
  const box = sandbox({
    "docs/1.md": chunk("a", "<<x>>", "<<y>>") + chunk("/b"),
    "docs/2.md": lines("```", "<<c>> =", "```"),
  });
  const places = box.tangle().stderr.match(/^\S+/gm);
  expect(places.sort()).toEqual([
    "docs/1.md:3:1:",
    "docs/1.md:4:1:",
    "docs/1.md:8:1:",
    "docs/2.md:2:1:",
  ]);
});

test("a name from a later part says so", () => {
  const box = sandbox({
    "docs/1.md": inPart(1, chunk("a", "<<b>>")),
    "docs/2.md": inPart(2, chunk("b")),
  });
  expect(box.tangle("--part", "1").stderr).toContain("<<b>>: it is not defined until part 2");
  expect(box.tangle().status).toBe(0);
  expect(box.tangle("check").stderr).toContain("not defined until part 2");
});

test.each([
  ["title: x\ntitel: y\n", 'docs/book.yml:2:1: unknown key "titel"; did you mean "title"?'],
  ["part: 7\n", "docs/book.yml:1:1: there is no part 7; the last part is 1"],
  ["exclude: test\n", "docs/book.yml:1:1: exclude must be a list"],
  ["title:\u00a0x\n", "line 1 has a no-break space"],
  ["title: x\npart:\u00a01\n", "line 2 has a no-break space"],
  ["```yaml\ntitle: x\n```\n", "remove the Markdown fence"],
  ["title: [\n", "docs/book.yml:2:1: bad settings"],
])("book.yml %j is refused", (settings, message) => {
  const box = sandbox({ "docs/book.yml": settings, "docs/1.md": inPart(1, chunk("a")) });
  expect(box.tangle()).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
});

test.each([
  [["--frobnicate"], "unknown option"],
  [["--part", "two"], "whole number"],
  [["--part", "9"], "there is no part 9"],
  [["nowhere.md"], "no such file or folder: nowhere.md"],
  [["--expand-tabs"], "goes with -R"],
  [["-Ra", "--force"], "cannot be used with"],
  [["--force", "check"], 'put options after "check"'],
  [["undo", "extra"], "too many arguments"],
])("the wrong call %j exits 2", (args, message) => {
  const result = sandbox({ "docs/1.md": chunk("a") }).tangle(...args);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
