import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { TangleError } from "../../tangle/base/fault.js";
import { faultsOfPart } from "../../tangle/expand/part.js";
import { positionIn } from "../../tangle/model/book.js";
import { expectChunks } from "../../tangle/read/expect-chunks.js";
import { chunk, inPart, lines, projectOf } from "../support/books.js";
import { seeded } from "../support/generate.js";

const fence = (info, ...code) => lines(`\`\`\`${info}`, ...code, "```");
const indented = (text, margin = "    ") => text.replace(/^(?=.)/gm, margin);
const CHUNK = fence("c", "<<b.c>>=", "x");
const TRANSCRIPT = fence("console", "$ ls");

/** The warnings of a chapter, in a book that has a chunk elsewhere. */
async function warningsOf(chapter) {
  const others =
    chunk("main.c", "<<imports>>", "<<the end>>") + chunk("imports") + chunk("the end");
  const { warnings } = await projectOf({ "0.md": others, "a.md": chapter });
  return warnings.map(({ at, message }) => `${at.line}:${at.column}: ${message}`);
}

describe("one warning, with its place and cause", () => {
  test.each([
    ["an admonition", `!!! note\n\n${indented(CHUNK)}`, /^4:5: <<b.c>>= starts no .* indented/],
    ["a tab with no blank line", `=== "C"\n${indented(CHUNK)}`, /^3:5: .*indented/],
    ["indented code", "\t<<b.c>>+=\n\tx\n", /^1:2: <<b.c>>\+= .*indented/],
    ["a list", "1. <<b.c>>=\n   x\n", /^1:4: .*text around it/],
    ["a task", "- [x] <<b.c>>= x\n", /^1:7: /],
    ["a quote", "> <<b.c>>=\n> x\n", /^1:3: /],
    ["a table", "| a | b |\n|-|-|\n| one | <<b.c>>= | two |\n", /^3:9: /],
    ["a heading", "## <<b.c>>=\n", /^1:4: /],
    ["bold text", "**<<b.c>>=**\n", /^1:3: /],
    ["a footnote", "[^note]: <<b.c>>= x\n", /^1:10: /],
    ["the end of a sentence", "Here it is: <<b.c>>=\nx\n", /^1:13: /],
    ["joined lines", "Here it is. <<b.c>>= int x; @\n", /^1:13: /],
    ["HTML", `<details>\n${CHUNK}</details>\n`, /^3:1: .*HTML above/],
    ["HTML with a comment", `<div><!-- x -->\n${CHUNK}</div>\n`, /^3:1: .*HTML above/],
    ["JSX", `<Tabs>\n  <Tab value="c">\n${indented(CHUNK)}`, /^4:5: .*HTML above/],
    ["<pre>", "<pre><code>&lt;&lt;b.c&gt;&gt;=\nx</code></pre>\n", /^1:12: .*escaped/],
    ["an open comment", `<!-- to do\n\n${CHUNK}`, /^4:1: .*has no end/],
    ["a comment that another ends", `<!-- a\n${CHUNK}<!-- b -->\n`, /^3:1: .*has no end/],
    ["front matter", "---\ncode: |\n  <<b.c>>=\n---\n", /^3:3: .*front matter/],
    ["an info string", fence("c <<b.c>>=", "x"), /^1:6: .*info string/],
    ["a comment in code", fence("c", "// <<b.c>>=", "x"), /^2:4: .*not alone/],
    ["backslashes", "\\<\\<b.c\\>\\>=\nx\n", /^1:1: .*escaped/],
    ["Prettier", fence("html", "<<b.html", "  >>=", "  <p>"), /^2:1: <<b.html>>= .*Prettier/],
    ["wrapped prose", "<<a long\nname>>=\nx\n", /^1:1: <<a long name>>= .*broken/],
    ["no operator", fence("c", "<<b.c>>", "x"), /^2:1: .*write <<b.c>>=/],
    ["no name", fence("c", "<<>>=", "x"), /^2:1: .*no name/],
    ["an invisible mark", fence("c", "\u200b<<b.c>>=", "x"), /^2:2: .*invisible/],
    ["a wrong operator in a chunk", chunk("b", "<<imports>>-=", "x"), /^3:1: .*chunk above/],
    ["code after a header in a chunk", chunk("b", "<<imports>>+= x"), /^3:1: .*not alone/],
    ["a misspelt revision", chunk("mian.c>>:=", "x"), /^2:1: .*did you mean <<main.c>>/],
    ["a misspelt addition", chunk("main.cc>>+=", "x"), /^2:1: .*did you mean <<main.c>>/],
    ["another folder", chunk("source/app/main.c>>:=", "x"), /did you mean <<main.c>>/],
    ["a slip that makes a file", chunk("improts", "x"), /file of its own; .*<<imports>>/],
    ["a slip that makes none", chunk("teh end", "x"), /reaches no file; .*<<the end>>/],
    ["a padded name", chunk(" b.c ", "x"), /^2:1: .*write <<b.c>>$/],
    ["a name made bold", "<<**init**.py>>=\n@\n", /^1:1: .*formatters/],
    ["code after @", fence("py", "<<b>>=", "(a", "@ b)"), /^4:1: .*dropped.*verbatim/],
    ["code below @", fence("py", "<<b>>=", "@", "", "x"), /^3:1: .*dropped/],
    ["a bare chunk cut short", "<<b>>=\n@ echo\nx\n@\n", /^2:1: .*dropped/],
    ["code above the header", fence("sh", "#!/bin/sh", "<<b>>=", "x"), /^2:1: .*above the header/],
    ["a hunk's @@", chunk("b", "@@ -1 +1 @@"), /^3:1: @@ .*verbatim/],
    ["a header above its fence", `<<b>>=\n\n${fence("c", "x")}@\n`, /^3:1: .*inside the fence/],
    ["a bare chunk before a fence", `<<b>>=\nx\n\n${TRANSCRIPT}`, /^4:1: this fence line/],
    ["a bare chunk before prose", "<<b>>=\nx\n\nThat is all.\n", /^4:1: .*reads as prose/],
    ["a fence left open", `\`\`\`\n<<b>>=\nx\n\nRun it.\n${TRANSCRIPT}`, /^6:1: this fence line/],
    ["a short closing fence", `\`\`\`\`\n<<d>>=\n\`\`\`\n${CHUNK}\`\`\`\`\n`, /^4:1: this fence/],
    ["a directive's fence", `\`\`\`\`{note}\n${CHUNK}\`\`\`\`\n`, /^2:1: .*out of this one/],
    ["an indented transcript", `!!! tip\n\n${indented(TRANSCRIPT)}`, /^3:5: .*never run/],
    ["a transcript in HTML", `<details>\n${TRANSCRIPT}`, /^2:1: .*never run.*HTML/],
    ["a transcript in an open fence", `\`\`\`\nx\n${TRANSCRIPT}`, /^3:1: .*opens at line 1/],
    ["a fence in a chunk", fence("md", "<<b.md>>=", "```", "x", "```", "y", "@"), /^7:1: .*longer/],
    ["two fences in a chunk", fence("", "<<b>>=", ...Array(4).fill("```"), "@", ""), /^7:1: /],
    ["a chunk that goes on later", `${CHUNK}\nThen:\n\n${fence("c", "y", "@")}`, /^10:1: .*header/],
    ...["=", "+=", ":="].map((operator) => [
      `a patch under ${operator}`,
      fence("diff", `<<imports>>${operator}`, " a", "", "...", "+b"),
      /^2:1: .*write <<imports>>~=/,
    ]),
    ...["patch", "Diff", "udiff", "diff-c"].map((language) => [
      `a patch in a ${language} fence`,
      fence(language, "<<imports>>:=", "-a", "+b"),
      new RegExp(`^2:1: .*write <<imports>>~=.* than ${language}`),
    ]),
    ["front matter with a capital", "# A\n\n---\nPart: 2\n---\n", /^4:1: .*not front matter/],
    ["front matter below a comment", `<!-- c -->\n${inPart(2, CHUNK)}`, /^3:1: .*not front matter/],
    ["front matter below a heading", `# A\n\n${inPart(2)}`, /^4:1: .*not front matter/],
    ["a second front matter", `---\ntitle: A\n---\n${inPart(2)}`, /^5:1: .*not front matter/],
    ["front matter with no rules", "part: 2\n\n# A\n", /^1:1: .*not front matter/],
    ...['"2"', "2 # the second"].map((value) => [
      `front matter below a heading, with part: ${value}`,
      `# A\n\n${inPart(value)}`,
      /^4:1: .*not front matter/,
    ]),
    [
      "front matter below an old one",
      `<!--\npart: 1\n-->\n${inPart(2)}`,
      /^5:1: .*not front matter/,
    ],
    ["TOML front matter", "+++\npart = 2\n+++\n", /^2:1: .*not front matter/],
    ["an Entangled fence", fence("{.c file=b.c}", "x"), /^1:1: .*Entangled/],
    [
      "a misspelt verbatim reference",
      fence("verbatim", "<<b>>=", " <<helprs>>") + chunk("helpers"),
      /^3:2: .*<<helpers>>/,
    ],
  ])("%s", async (_, chapter, message) => {
    expect(await warningsOf(chapter)).toEqual([expect.stringMatching(message)]);
  });

  test("a path that a later part refers to", async () => {
    const { warnings } = await projectOf({
      "1.md": inPart(1, chunk("util.c", "x"), chunk("helpers", "x")),
      "2.md": inPart(2, chunk("all.c", "<<util.c>>", "<<helpers>>")),
    });
    expect(warnings).toEqual([
      {
        at: { file: "1.md", line: 5, column: 1 },
        message: expect.stringMatching(/<<util.c>> is no file.*part 2 .*2.md:5:1/),
      },
    ]);
  });

  test.each([
    [fence("{.python file=a.py}", "<<greet>>", "x"), "Entangled"],
    [fence("python", "#| file: a.py", "x"), "Entangled"],
    [fence("python tangle:a.py", "x"), "tangle: attribute"],
    [fence('go "main"', "x"), "lmt"],
    [fence("python", "x"), "no headers"],
    ["Only prose.\n", "no chunks; "],
  ])("a book with no chunks: %j", async (chapter, looks) => {
    const { warnings } = expectChunks(await projectOf(chapter));
    expect(warnings).toMatchObject([{ at: { line: 1 }, message: expect.stringContaining(looks) }]);
  });
});

test.each([
  [
    "inline code",
    "Write `<<b>>=`\n\n- ``<<b>>:=``\n\n| `<<b>>+=` |\n\n<code>&lt;&lt;b&gt;&gt;=</code>\n",
  ],
  ["a sentence", "A line such as <<b>>= starts one, as does <<b>>+=.\n\n«Bonjour» :\n"],
  ["an ignored fence", fence("md ignore", "<<b>>-=", "@ x", "    <<b>>=", "~~~console")],
  ["an ignored fence that is indented", `!!! note\n\n${indented(fence("c ignore", "<<b>>="))}`],
  ["an ignored transcript in HTML", `<details>\n${fence("console ignore", "$ ls")}`],
  ["a comment", `<!--\n${CHUNK}\n${TRANSCRIPT}-->\n\n<!-- <<b>>= -->\n`],
  ["a transcript in a list", `- Run:\n\n${indented(TRANSCRIPT, "  ")}`],
  ["a transcript that is shown", `\`\`\`\`md\n${TRANSCRIPT}\`\`\`\`\n`],
  ["a command's output", fence("console", "$ git diff", "+<<b>>=")],
  [
    "shifts and binds",
    fence("", "x <<= 1; y >>= 2", "m >>= f", "List<T>= x", "<e> ::= <t>", "f =<< m >>="),
  ],
  ["code around a reference", chunk("b", "let <<imports>> =", "<<imports>>:", "<<imports>> = 1")],
  ["escapes", chunk("b", "@<<b>>=", "@@ x", "@@Get()", "@Get()")],
  ["two chunks in a fence", fence("", "", "<<b>>=", "@ %def b", "", "<<d>>=", "@", "")],
  ["noweb's prose", "<<b>>=\nx\n@ Then more.\n\n<<d>>=\ny\n@\n"],
  ["a shorter fence as code", `\`\`\`\`\n<<README.md>>=\n${TRANSCRIPT}\`\`\`\`\n`],
  ["a chunk that is a diff", fence("diff", "<<b>>=", "-a") + fence("diff", "<<b>>+=", "+b")],
  ["a chunk that is a patch", fence("patch", "<<b>>=", "-a") + fence("diff", "<<b>>+=", "+b")],
  ["output that ends in @", fence("console", "$ echo @", "@") + fence("ignore", "x", "@")],
  ["front matter that is shown", `${fence("md", "part: 2")}\n    part: 2\n`],
  ["front matter that is switched off", `<!--\n${inPart(2)}-->\n`],
  ["prose that names a part", "# A\n\nThe answer has one\npart: 2\n"],
  ["a part 0", inPart(0, CHUNK)],
  ["a new file that starts with +=", chunk("util.c>>+=", "x")],
  ["a file named as its chunk", chunk("LICENSE", "<<license>>") + chunk("license")],
  ["a path used in its own part", inPart(1, chunk("b.h"), chunk("b.c", "<<b.h>>"))],
])("no warning for %s", async (_, chapter) => expect(await warningsOf(chapter)).toEqual([]));

test("a noweb file's prose may quote a header, but an indented one is warned of", async () => {
  const { warnings } = await projectOf({ "a.nw": "[[<<a>>=]]\n  <<b>>=\n<<a>>=\nx\n@ Prose.\n" });
  expect(warnings).toMatchObject([{ at: { line: 2, column: 3 } }]);
});

test("warnings are bounded, and come in linear time", async () => {
  const hard = ["<".repeat(4000), "> ".repeat(90), "` ".repeat(2000), "[[".repeat(2000)];
  const { warnings } = await projectOf(
    lines(...hard.map((start) => `x ${start}>>=`)).repeat(100) +
      "- <<a>>=\n".repeat(1e5) +
      Array.from({ length: 2e4 }, (_, n) => chunk(`name ${n}>>:=`)).join(""),
  );
  expect(warnings).toHaveLength(101);
  expect(warnings.at(-1).message).toContain("more than 100 warnings");
});

test("each line that looks like a header is a definition, or is warned of or faulted", async () => {
  const header = fc
    .tuple(
      fc.constantFrom(
        ...Array(4).fill(""),
        " ",
        "    ",
        "\t",
        "> ",
        "- ",
        "1. ",
        "# ",
        "| ",
        "[^a]: ",
        "<p>",
      ),
      fc.constantFrom(
        ...Array(4).fill("<<N>>"),
        "«N»",
        "⟨N⟩",
        "‹‹N››",
        "＜＜N＞＞",
        "<<N>",
        "&lt;&lt;N&gt;&gt;",
        "\\<\\<N>>",
      ),
      fc.constantFrom(
        "=",
        "=",
        "=",
        "+=",
        ":=",
        "=+",
        "::=",
        "-=",
        "≡",
        " +≡",
        " =",
        "==",
        "＝",
        ".=",
      ),
    )
    .map((pieces) => pieces.join(""));
  const other = fc.constantFrom(
    ...["```", "```", "```c", "~~~", "    ```", "> ```", "", "", "text", "@", "@ text"],
    ...["<div>", "</div>", "!!! note", "- item", "---"],
  );
  const seen = { defined: 0, reported: 0 };
  await fc.assert(
    fc.asyncProperty(fc.array(fc.oneof(header, other, other), { maxLength: 12 }), async (all) => {
      const rows = ["# Title", ...all.map((row, index) => row.replace("N", `name ${index}`))];
      let [defined, code] = [[], []];
      let reports: unknown[];
      try {
        const { book, warnings } = await projectOf(lines(...rows));
        defined = book.definitions.map((definition) => positionIn(definition).line);
        code = book.definitions.flatMap((one) => one.code.map((_, n) => positionIn(one, n).line));
        reports = [...warnings, ...faultsOfPart(book, 0)].map(({ at }) => at.line);
      } catch (error) {
        if (!(error instanceof TangleError)) throw error;
        // A fault stops the run, so nothing is lost in silence.
        expect(error.faults[0].at.line).toBeGreaterThan(0);
        return;
      }
      rows.forEach((row, index) => {
        // In a chunk, a line that starts with a tag is code like any other.
        if (!row.includes("name") || (row.startsWith("<p>") && code.includes(index + 1))) return;
        expect([...defined, ...reports], row).toContain(index + 1);
        seen[defined.includes(index + 1) ? "defined" : "reported"]++;
      });
    }),
    seeded(3000),
  );
  expect(Math.min(seen.defined, seen.reported)).toBeGreaterThan(50);
});
