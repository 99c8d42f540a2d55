import { expect, test } from "vitest";
import { findChapters } from "../../tangle/read/find-chapters.js";
import { chunk, inPart, lines } from "../support/books.js";
import { sandbox } from "../support/sandbox.js";

const CHUNKLESS = {
  "docs/odd.mdx": lines("---", "part: [", "---", "```"),
  "docs/late.qmd": inPart(7, "Prose.\n"),
};

test("another Markdown file is a chapter if it holds a chunk, on disk and in git", () => {
  const names = ["a.mdx", "a-2.md", "b.markdown", "c.Rmd", "d.qmd"];
  const chapters = Object.fromEntries(names.map((name) => [`docs/${name}`, chunk("out", name)]));
  const box = sandbox({ ...chapters, ...CHUNKLESS }).commit();
  expect(box.tangle()).toMatchObject({ status: 0, stderr: "" });
  expect(box.read("out")).toBe(lines(...names));
  expect(box.tangle("tags").stdout).toBe("part-0 made\n");
  expect(box.git("show", "part-0:out")).toBe(names.join("\n"));
});

test("one with no chunk yet is among the files that are watched", () => {
  expect(findChapters(sandbox(CHUNKLESS).dir, []).chapters).toContain("docs/late.qmd");
});

test("with only chunkless ones, there are no chapters", () => {
  const stderr = "tangle: no .md or .nw chapters in docs\n";
  expect(sandbox(CHUNKLESS).tangle()).toMatchObject({ status: 1, stderr });
});

test("one whose only chunk cannot be read gets a warning, and no fault", () => {
  const box = sandbox({ "docs/a.md": chunk("a"), "docs/b.mdx": "```\n<<b>> =\n```\n" });
  const stderr = expect.stringMatching(/^docs\/b.mdx:2:1: warning: /);
  expect(box.tangle()).toMatchObject({ status: 0, stderr });
});

test.each([
  ["binary", "\0"],
  ["UTF-16 with no mark", Buffer.from(chunk("b"), "utf16le")],
  ["UTF-16 that is cut short", Buffer.from(`\ufeff${chunk("b")}`, "utf16le").subarray(0, -1)],
])("one that is %s gets a warning, and no fault", (_, bytes) => {
  const box = sandbox({ "docs/a.md": chunk("a"), "docs/b.mdx": bytes });
  const stderr = expect.stringMatching(/^docs\/b.mdx(:1)?: warning: any chunks here .*UTF-16.*\n$/);
  expect(box.tangle()).toMatchObject({ status: 0, stderr });
  expect(box.tangle("check", "--strict").status).toBe(1);
});

test("one that is a broken link gets a warning, and no fault", () => {
  const box = sandbox({ "docs/a.md": chunk("a") }).link("docs/b.mdx", "nowhere");
  const stderr = expect.stringMatching(
    /^docs\/b.mdx: warning: any chunks here .*no such file.*\n$/,
  );
  expect(box.tangle()).toMatchObject({ status: 0, stderr });
  expect(box.tangle("check", "--strict").status).toBe(1);
});

test("one that only makes a copy gets a warning, whose remedy works", () => {
  const front = lines("---", "copy: { logo.svg: drawing.svg }", "---");
  const box = sandbox({
    "docs/a.md": chunk("a"),
    "docs/b.mdx": front,
    "docs/drawing.svg": "<svg/>",
  });
  expect(box.tangle().stderr).toMatch(
    /^docs\/b.mdx:2:\d+: warning: this copy is not made.* to .md\n$/,
  );
  box.write({ "docs/b.md": front }).remove("docs/b.mdx");
  expect(box.tangle()).toMatchObject({ status: 0, stderr: "" });
  expect(box.read("logo.svg")).toBe("<svg/>");
});

test("one that the book writes stays an output, even if it shows a chunk", () => {
  const box = sandbox({ "docs/a.md": chunk("docs/x.mdx", "@<<b>>=", "1") });
  expect(box.tangle().status).toBe(0);
  expect(box.commit().tangle()).toMatchObject({ stdout: "1 file, 0 changed\n", stderr: "" });
  expect(box.tangle("tags").status).toBe(0);
});

test("weave gives each a page, and links lead there", () => {
  const box = sandbox({
    "docs/a.md": `# A\n\n[one](b.mdx#b) [two](a.mdx) [three](more)\n\n${chunk("a")}`,
    "docs/a.mdx": chunk("a"),
    "docs/b.mdx": `# B\n\n${chunk("a")}`,
    "docs/more/index.qmd": chunk("a"),
  });
  expect(box.tangle("weave")).toMatchObject({ status: 0, stderr: "" });
  for (const link of ['"b.html#b">one', '"a.mdx.html">two', '"more/index.html">three']) {
    expect(box.read("site/a.html")).toContain(link);
  }
});
