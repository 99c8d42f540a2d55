import { describe, expect, test } from "vitest";
import { tanglePart } from "../../tangle/expand/part.js";
import { positionIn } from "../../tangle/model/book.js";
import { loadProject } from "../../tangle/read/load.js";
import { chunk, filesOf, inPart, lines, projectOf, TWO_PARTS } from "../support/books.js";
import { sandbox } from "../support/sandbox.js";

const a = async (book) => (await filesOf(book)).a;

describe("definitions", () => {
  test.each([
    ["a repeated name appends", chunk("a", "1") + chunk("a", "2"), "1\n2\n"],
    ["+= appends", chunk("a", "1") + chunk("a>>+=", "2"), "1\n2\n"],
    [":= replaces", chunk("a", "1") + chunk("a>>:=", "2") + chunk("a", "3"), "2\n3\n"],
    ["the next definition ends one", lines("```", "<<a>>=", "1", "<<b c>>=", "2", "```"), "1\n"],
    ["@ and a space ends one", lines("```", "<<a>>=", "1", "@ prose", "2", "```"), "1\n"],
    ["a decorator is code", chunk("a", "@Get()", "  @ x"), "@Get()\n  @ x\n"],
    ["spaces may trail a header", lines("```", "<<a>>=  ", "1", "@ ", "```"), "1\n"],
    ["an empty file stays", chunk("a"), ""],
    ["blank lines at the edges stay", chunk("a", "", "1", ""), "\n1\n\n"],
  ])("%s", async (_, book, text) => expect(await a(book)).toBe(text));

  test("only unreferenced names without white space are files", async () => {
    const book = chunk("*", "x") + chunk("two words", "x") + chunk("a", "<<b>>") + chunk("b", "1");
    expect(await filesOf(book)).toEqual({ a: "1\n" });
  });
});

describe("references", () => {
  const parts =
    chunk("two lines", "1", "2") + chunk("with gaps", "", "x", "", "y") + chunk("no code");
  test.each([
    ["indented", ["  <<two lines>>"], "  1\n  2\n"],
    ["text before an inline one is not repeated", ["f(<<two lines>>);"], "f(1\n  2);\n"],
    ["two on a line", ["[<<two lines>>, <<two lines>>]"], "[1\n 2, 1\n    2]\n"],
    ["a tab pads with a tab", ["\tx <<two lines>>"], "\tx 1\n\t  2\n"],
    ["non-ASCII text pads by characters", ["é😀 <<two lines>>"], "é😀 1\n   2\n"],
    ["blank lines get no padding", ["  <<with gaps>>"], "\n  x\n\n  y\n"],
    [
      "a shared chunk pads each use",
      [" <<with gaps>>", "   <<with gaps>>"],
      "\n x\n\n y\n\n   x\n\n   y\n",
    ],
    ["a line with only an empty one is dropped", ["1", "  <<no code>>", "2"], "1\n2\n"],
    ["an empty inline one leaves its line", ["f(<<no code>>)"], "f()\n"],
    ["escapes", ["@<<no code@>>", "@@ x @@", "@@<<two lines>>"], "<<no code>>\n@ x @@\n@1\n 2\n"],
    ["shifts", ["(a << 2) | (b >> 3)", "cat <<EOF >> x"], "(a << 2) | (b >> 3)\ncat <<EOF >> x\n"],
    ["a shift before one", ["out << <<no code>>!"], "out << !\n"],
    ["angle brackets around one", ["Set<<<no code>>>"], "Set<>\n"],
    ["$ patterns stay text", ["$& <<no code>>$1"], "$& $1\n"],
  ])("%s", async (_, code, text) => expect(await a(chunk("a", ...code) + parts)).toBe(text));

  test("a chunk that holds only empty chunks is empty", async () => {
    expect(await a(chunk("a", "1", " <<b>>") + chunk("b", " <<c>>") + chunk("c"))).toBe("1\n");
  });

  test("names compare in NFC", async () => {
    expect(await a(chunk("a", "<<cafe\u0301>>") + chunk("caf\u00e9", "日本語"))).toBe("日本語\n");
  });
});

describe("fences", () => {
  test.each([
    ["a closing fence with no final newline", "```\n<<a>>=\n1\n```", "1\n"],
    ["tildes", lines("~~~ts", "<<a>>=", "```", "~~~"), "```\n"],
    [
      "three backticks in a longer fence",
      lines("````", "<<a>>=", "```", "1", "```", "````"),
      "```\n1\n```\n",
    ],
    [
      "in a list item",
      lines("1. Do:", "", "   ```", "   <<a>>=", "    1", "", "   2", "   ```"),
      " 1\n\n2\n",
    ],
    ["on a list item's first line", lines("- ```", "  <<a>>=", "  \t1", "  ```"), "\t1\n"],
    ["in a quote in a list", lines("- > ~~~", "  > <<a>>=", "  >", "  > 1", "  > ~~~"), "\n1\n"],
    ["ended by its quote", lines("> ```", "> <<a>>=", "> 1", "> @", "", "text"), "1\n"],
    ["indented", lines("  ```", "  <<a>>=", "   1", " 2", "```"), " 1\n2\n"],
    ["in a comment", `${chunk("a", "1")}<!--\n\n${chunk("a", "2")}\n<<a>>=\n3\n-->\n`, "1\n"],
    ["in <details>", `<details>\n\n${chunk("a", "1")}\n</details>\n`, "1\n"],
    ["ignored", chunk("a", "1") + lines("```ts ignore", "<<a>>=", "<<x>> =", "```"), "1\n"],
    ["gitignore is not ignore", lines("```gitignore", "<<a>>=", "1", "```"), "1\n"],
    ["an indented code block is only shown", `${chunk("a", "1")}\n    <<a>>=\n    2\n`, "1\n"],
    [
      "bare",
      lines("Prose << with <<b>>.", "<<a>>=", "```", "<!--", "", "> 1", "@", "x"),
      "```\n<!--\n\n> 1\n",
    ],
    [
      "bare, beside a list's fence",
      lines("- x", "<<a>>=", "- ```", "@", "- ```", "  <<a>>=", "  2", "  ```"),
      "- ```\n2\n",
    ],
  ])("%s", async (_, book, text) => expect(await a(book)).toBe(text));

  test("a chunk that raw HTML hides gets a warning", async () => {
    const { warnings } = await projectOf(`<details>\n${chunk("a", "1")}</details>\n`);
    expect(warnings).toMatchObject([{ at: { line: 3 }, message: expect.stringContaining("HTML") }]);
  });
});

describe("parts", () => {
  const { "docs/book.yml": _, ...chapters } = TWO_PARTS;
  test.each([
    [0, { "shared.txt": "shared\n" }],
    [
      1,
      { "shared.txt": "shared\n", "app.txt": "start\n  hello\nend\n", "old/draft.txt": "draft\n" },
    ],
    [2, { "shared.txt": "shared\n", "app.txt": "start\n  goodbye\nend\n", "new.txt": "new\n" }],
  ])("part %i", async (part, files) => expect(await filesOf(chapters, part)).toEqual(files));

  test("a chunk that only a later part uses is no file", async () => {
    const book = {
      "1.md": inPart(1, chunk("helper", "1")),
      "2.md": inPart(2, chunk("a", "<<helper>>")),
    };
    expect(await filesOf(book, 1)).toEqual({});
  });

  test("one chunk grows from several files: shared, then by part, then in natural order", () => {
    const box = sandbox({
      "docs/a.md": inPart(2, chunk("out", "part 2")),
      "docs/ch10.md": inPart(1, chunk("out", "ten")),
      "docs/ch2.md": inPart(1, chunk("out", "two")),
      "docs/z/deep.md": chunk("out", "shared"),
    });
    box.tangle();
    expect(box.read("out")).toBe(lines("shared", "two", "ten", "part 2"));
  });
});

describe("encodings", () => {
  const book = inPart(1, chunk("a", "café “€”", "  <<b>>"), "- ```\n  <<b>>=\n  1\n  2\n  ```\n");
  const utf16 = Buffer.from(`\ufeff${book}`, "utf16le");
  const legacy = Buffer.from(book.replace("“€”", "\x93\x80\x94"), "latin1");
  test.each([
    ["BOM", `\ufeff${book}`, 0],
    ["CRLF", book.replaceAll("\n", "\r\n"), 0],
    ["CR", book.replaceAll("\n", "\r"), 0],
    ["UTF-16LE", utf16, 0],
    ["UTF-16BE", Buffer.from(utf16).swap16(), 0],
    ["no final newline", book.trimEnd(), 0],
    ["a replacement character in the prose", `${book}\n\ufffd\n`, 0],
    ["BOM, in a large file", `\ufeff${book}\n${"x".repeat(2 ** 20)}\n`, 0],
    ["Windows-1252", legacy, 1],
    ["UTF-8 with one pasted byte", Buffer.concat([Buffer.from(book), Buffer.from([0x92])]), 1],
  ])("%s", async (_, saved, warningCount) => {
    const { book, warnings } = await loadProject(sandbox({ "docs/book.md": saved }).dir, []);
    expect(tanglePart(book, 1)[0].text).toBe("café “€”\n  1\n  2\n");
    expect(book.lastPart).toBe(1);
    expect(warnings).toHaveLength(warningCount);
  });
});

test("Makefile tabs are kept, and batch files get CRLF", async () => {
  const book =
    chunk("Makefile", "all:", "\t<<steps>>") +
    chunk("steps", "a\tb", "c") +
    chunk("x.BAT", "<<steps>>");
  expect(await filesOf(book)).toEqual({
    Makefile: "all:\n\ta\tb\n\tc\n",
    "x.BAT": "a\tb\r\nc\r\n",
  });
});

test("every output line knows the chapter lines that it came from", async () => {
  const { book } = await projectOf(chunk("a", "f(<<b>>)", "  <<b>>") + chunk("b", "1", "2"));
  const origins = tanglePart(book, 0)[0].origins();
  const lineOf = ({ visit }) => positionIn(visit.definition, visit.index).line;
  expect(origins.map((spans) => spans.map(lineOf))).toEqual([[3, 9], [10, 3], [9], [10]]);
});
