import { describe, expect, test } from "vitest";
import { chunk, inPart, lines, TWO_PARTS } from "../support/books.js";
import { holdPort, request } from "../support/http.js";
import { background, SERVING } from "../support/process.js";
import { folder, sandbox, TANGLE } from "../support/sandbox.js";

function woven(files, ...args) {
  const box = sandbox(typeof files === "string" ? { "docs/a.md": files } : files);
  expect(box.tangle("weave", ...args)).toMatchObject({ status: 0, stderr: "" });
  return box;
}

const mainOf = (box, page) => /<main.*<\/main>/s.exec(box.read(`site/${page}`))[0];

test("every dead link is an error at its position, and nothing is written", () => {
  const box = sandbox({
    "docs/a.md": inPart(
      1,
      lines("# A", "", "See [b](b.md#sumary), [c](c.md)", "and [up](#nope).", "", "![x](x.png)"),
      lines("", '<a href="../gone.txt">raw</a>'),
    ),
    "docs/b.md": "## Summary\n",
  });
  const { status, stderr } = box.tangle("weave");
  expect([status, box.exists("site")]).toEqual([1, false]);
  expect(stderr).toBe(
    lines(
      "docs/a.md:6:5: dead link to b.md#sumary: docs/b.md has no such heading; did you mean #summary?",
      "docs/a.md:6:23: dead link to c.md: there is no file docs/c.md",
      "docs/a.md:7:5: dead link to #nope: docs/a.md has no such heading",
      "docs/a.md:9:1: dead link to x.png: there is no file docs/x.png",
      "docs/a.md:11:1: dead link to ../gone.txt: there is no file gone.txt",
    ),
  );
});

test("--force writes the site, and lists the dead links of every book in it", () => {
  const box = sandbox({
    "docs/a.md": "[*b*](b.md) ![x](x.png) [c](../other)\n",
    "other/docs/book.yml": "",
    "other/docs/c.md": "[up](#nope)\n",
  });
  expect(box.tangle("weave", "--force")).toMatchObject({
    status: 0,
    stderr: lines(
      "docs/a.md:1:1: warning: dead link to b.md: there is no file docs/b.md",
      "docs/a.md:1:13: warning: dead link to x.png: there is no file docs/x.png",
      "other/docs/c.md:1:1: warning: dead link to #nope: docs/c.md has no such heading",
    ),
  });
  expect(mainOf(box, "a.html")).toContain(
    '<span class="dead" title="dead link to b.md"><em>b</em></span> <span class="dead" title="dead link to x.png">x</span>',
  );
  expect(box.exists("site/woven/books/other/c.html")).toBe(true);
  expect(box.tangle("weave").status).toBe(1);
});

test.each([
  ["[x](<sub/é 1.md#café-1>)", '<a href="sub/%C3%A9%201.html#caf%C3%A9-1">x</a>'],
  ["[x](/docs/sub/%C3%A9%201.md)", '<a href="sub/%C3%A9%201.html">x</a>'],
  ["[x](../out.txt#L1)", '<a href="woven/part-0/out.txt.html#L1">x</a>'],
  ["[x](../LICENSE)", '<span>x <span class="outside">(<code>LICENSE</code>)</span></span>'],
  ["![x](sub/pic.png)", '<img src="sub/pic.png" alt="x">'],
  ["![x](../art/pic.png)", '<img src="woven/images/art/pic.png" alt="x">'],
  ["![x](https://example.com/a.png)", '<a href="https://example.com/a.png">x</a>'],
  ["[x](javascript:alert(1))", "<a>x</a>"],
  ["| a |\n| - |\n| b |", "<td>b</td>"],
  ["x[^1]\n\n[^1]: y", '<a href="#user-content-fn-1"'],
  ["<kbd onclick=x>K</kbd><!-- note -->", "<p><kbd>K</kbd></p>"],
  ["A Promise<string>, <<b>> and <<a:b>>.", "A Promise&lt;string>, &lt;&lt;b>> and &lt;&lt;a:b>>."],
  ["<script>alert(1)</script>", "<p>&lt;script>alert(1)&lt;/script></p>"],
  ["    indented <b>", "<code>indented &lt;b></code>"],
  ["<<bare>>=\n*x*\n@ Said *after*.", "<code>*x*</code>"],
])("%j is woven as %s", (markdown, html) => {
  const box = woven({
    "docs/a.md": `${markdown}\n`,
    "docs/sub/é 1.md": `# Café\n\n## Café\n\n${chunk("out.txt", "x")}`,
    "docs/sub/pic.png": "picture",
    "art/pic.png": "picture",
    LICENSE: "",
  });
  expect(mainOf(box, "a.html")).toContain(html);
  const image = /src="(.*?)"/.exec(html)?.[1];
  if (image) expect(box.read(`site/${image}`)).toBe("picture");
});

test("an image from outside the project is not published", () => {
  const box = sandbox({ "docs/a.md": "![x](x.png)\n" });
  box.link("docs/x.png", sandbox({ secret: "" }).path("secret"));
  expect(box.tangle("weave").stderr).toMatch(/^docs\/a.md:1:1: .*outside the project/);
});

test("the contents are in reading order", () => {
  const names = ["README", "preface", "01-why", "z-one", "b-two", "appendix", "more/2", "more/10"];
  const parts = { "z-one": 1, "b-two": 2 };
  const box = woven(
    Object.fromEntries(names.map((name) => [`docs/${name}.md`, inPart(parts[name] ?? 0)])),
  );
  expect(mainOf(box, "index.html").match(/(?<=<li><a href=").*?(?=\.html)/g)).toEqual(names);
});

test("a dead link has its own line, whatever fences are above it", () => {
  const above = [chunk("a.txt", "1", "2"), lines("- x", "  ```", "  3", "  ```", "~~~", "~~~")];
  const box = sandbox({ "docs/a.md": `${above.join("")}[x](b.md)\n\n<p>\n<a href="c.md">` });
  expect(box.tangle("weave").stderr.match(/^\S+/gm)).toEqual([
    "docs/a.md:13:1:",
    "docs/a.md:16:1:",
  ]);
});

test("in a long book, a page lists its neighbours, and leads to the rest", () => {
  const files = Array.from({ length: 200 }, (_, n) => chunk(`${n}.txt`, "x"));
  const parts = Array.from({ length: 60 }, (_, n) => [
    `docs/${n + 1}.md`,
    inPart(n + 1, chunk(`a.txt>>${n > 0 ? ":=" : "="}`, `${n}`)),
  ]);
  const box = woven({ "docs/0.md": files.join(""), ...Object.fromEntries(parts) });
  const [sidebar] = /<nav class="sidebar".*?<\/nav>/s.exec(box.read("site/30.html"));
  expect(sidebar).toMatch(/home.contents">5 earlier.*"5.html".*"54.html".*home.contents">6 more/);
  expect(mainOf(box, "index.html").match(/<li>/g)).toHaveLength(61);
  expect(mainOf(box, "woven/part-30/a.txt.html")).toMatch(
    /at <[^>]*>part 20<.*>part 39<.*any other/,
  );
  expect(mainOf(box, "woven/part-30.html")).toMatch(/a\.txt.*The index<\/a> has the 200 files/);
  expect(mainOf(box, "woven/part-60.html").match(/<li>/g)).toHaveLength(201);
});

test("a noweb file is woven, with its documentation as text", () => {
  const box = woven(
    { "a.nw": lines("\\section{<b>}", "<<*>>=", "code", "@ %def x", "End.") },
    "a.nw",
  );
  expect(mainOf(box, "a.html")).toMatch(/<p>\\section\{&lt;b>\}<\/p><figure.*code.*<p>End.<\/p>/s);
});

test("a page that two things claim is an error", () => {
  const { status, stderr } = sandbox({ "docs/a.md": "", "docs/a.nw": "" }).tangle("weave");
  expect([status, stderr]).toEqual([1, expect.stringContaining("would be a.html")]);
});

test.each([
  [{ "docs/a.md": "", "docs/A.html/b.md": "" }, "A.html"],
  [{ "docs/a.md": chunk("./x", "1") + chunk("x.html/y", "2") }, "x.html"],
])("so is a page with the name of a folder, and nothing is written: %j", (files, name) => {
  const box = sandbox(files);
  const stderr = expect.stringMatching(`a file and a folder of the site would both be .*${name};`);
  expect(box.tangle("weave")).toMatchObject({ status: 1, stderr });
  expect(box.exists("site")).toBe(false);
});

test("chunks that double thirty times unfold only so far", () => {
  const doubling = Array.from({ length: 30 }, (_, n) =>
    chunk(`c ${n}`, `<<c ${n + 1}>>`, `<<c ${n + 1}>>`),
  );
  const box = woven(doubling.join("") + chunk("c 30", "x"));
  expect(box.read("site/a.html").length).toBeLessThan(5_000_000);
});

describe("book.yml", () => {
  test.each([
    ["https://example.com/me/b.git", "https://example.com/me/b/blob/HEAD"],
    ["https://example.com/me/b/tree/v2/sub/", "https://example.com/me/b/tree/v2/sub"],
  ])("the repository %s gives links to source", (repository, top) => {
    const box = woven({
      "docs/book.yml": `repository: ${repository}\n`,
      "docs/a b.md": "[x](../LICENSE#L2)\n",
      LICENSE: "",
    });
    expect(mainOf(box, "a b.html").match(/https:[^"]*/g)).toEqual([
      `${top}/LICENSE#L2`,
      `${top}/docs/a%20b.md`,
    ]);
  });

  test.each([{}, { "docs/index.md": "# Home\n" }])(
    "the description is on the home page",
    (more) => {
      const settings = "description: Read *[this](a.md)*.\n";
      const box = woven({ "docs/book.yml": settings, "docs/a.md": "", ...more });
      expect(mainOf(box, "index.html")).toContain(
        '</h1><p>Read <em><a href="a.html">this</a></em>.',
      );
    },
  );

  test.each([
    ["description: See [x](b.md).", "dead link to b.md"],
    ["repository: javascript:alert(1)", "repository must be a web address"],
  ])("%s is a fault at its line", (line, message) => {
    const box = sandbox({ "docs/book.yml": `title: T\n${line}\n`, "docs/a.md": "" });
    expect(box.tangle("weave").stderr).toContain(`docs/book.yml:2:1: ${message}`);
  });
});

test("a copied file is among its part's files and changes", () => {
  const box = woven({
    "docs/1.md": lines("---", "part: 1", "copy: { art/logo.png: x.png }", "---"),
    "docs/2.md": lines("---", "part: 2", "copy: { art/logo.png: null }", "---"),
    "docs/x.png": "picture",
  });
  expect(mainOf(box, "woven/part-1.html")).toContain('href="copies/part-1/art/logo.png"');
  expect(box.read("site/woven/copies/part-1/art/logo.png")).toBe("picture");
  expect(mainOf(box, "1.html")).toMatch(/art\/logo.png<.*>copied</);
  expect(mainOf(box, "2.html")).toMatch(/art\/logo.png<.*>removed</);
  expect(mainOf(box, "woven/part-2.html")).not.toContain("logo");
});

describe("a linked book", () => {
  const BOOKS = {
    "docs/a.md": "[x](../other/README.md) [y](../other/docs/b.md#b)\n",
    "other/README.md": "",
    "other/notes.txt": "private",
    "other/docs/book.yml": "title: Other\n",
    "other/docs/b.md": "# B\n[notes](../notes.txt)\n",
    "other/docs/unlinked.txt": "private",
  };

  test("is woven into a folder of the site, with nothing but the book", () => {
    const box = woven(BOOKS);
    const links = mainOf(box, "a.html").match(/woven\/books[^"]*/g);
    expect(links).toEqual(["woven/books/other/index.html", "woven/books/other/b.html#b"]);
    expect(box.read("site/woven/books/other/b.html")).toContain('"../../../index.html">Back to');
    const site = Object.entries(box.snapshot()).filter(([path]) => path.startsWith("site/"));
    expect(site.filter(([, text]) => text.includes("private"))).toEqual([]);
  });

  test.each([
    ["a fault", (box) => box.write({ "other/docs/c.md": "[x](gone.md)" }), "dead link"],
    ["a broken symbolic link", (box) => box.link("other/docs/c.md", "gone"), "no such file"],
    [
      "a chapter outside the project",
      (box) => box.link("other/docs/c.md", sandbox({ secret: "" }).path("secret")),
      "outside the project",
    ],
  ])("with %s is left out, with one warning", (_, spoil, cause) => {
    const box = spoil(sandbox(BOOKS));
    const { status, stderr } = box.tangle("weave");
    expect([status, box.exists("site/woven/books")]).toEqual([0, false]);
    expect(stderr).toMatch(
      new RegExp(`^docs/a.md:1:1: warning: the book in other .*\n.*${cause}.*\n$`),
    );
    expect(mainOf(box, "a.html")).toContain("<code>other/README.md</code>");
  });
});

describe("the folder of the site", () => {
  test("loses the pages that are gone, and keeps what is the user's", () => {
    const box = woven(TWO_PARTS).write({ "site/CNAME": "mine" });
    const first = box.snapshot();
    box.write({ "docs/extra/x.md": "# X\n" }).tangle("weave");
    expect(box.exists("site/extra/x.html")).toBe(true);
    box.remove("docs/extra");
    box.tangle("weave");
    expect(box.snapshot()).toEqual(first);
  });

  test("does not lose a file that is in the way, until --force", () => {
    const box = sandbox({ "docs/a.md": "", "www/index.html": "mine" });
    const before = box.snapshot();
    expect(box.tangle("weave", "--out", "www").stderr).toMatch(/^www\/index.html: .*--force/);
    expect(box.snapshot()).toEqual(before);
    expect(box.tangle("weave", "--out", "www", "--force").status).toBe(0);
  });

  test("is left as it was when a file of the user's stands where it needs a folder", () => {
    const box = sandbox({ "docs/a.md": "", "docs/more/b.md": "", "site/more": "mine" });
    const before = box.snapshot();
    expect(box.tangle("weave", "--force").stderr).toContain("site/more is a file, not a folder");
    expect(box.snapshot()).toEqual(before);
  });

  test("lets a page of its own become a folder, and a page again", () => {
    const box = woven({ "docs/a.md": "" });
    const first = box.snapshot();
    box.write({ "docs/a.html/b.md": "" }).remove("docs/a.md");
    expect(box.tangle("weave")).toMatchObject({ status: 0, stderr: "" });
    expect(box.exists("site/a.html/b.html")).toBe(true);
    box.write({ "docs/a.md": "" }).remove("docs/a.html");
    expect(box.tangle("weave")).toMatchObject({ status: 0, stderr: "" });
    expect(box.snapshot()).toEqual(first);
  });

  test.each(['{"name":"app"}', "", '{"version":1,"files":["a.js"]}'])(
    "keeps the foreign manifest %j",
    (text) => {
      const box = sandbox({ "docs/a.md": chunk("a", "1"), "site/woven/manifest.json": text });
      const before = box.snapshot();
      expect(box.tangle("weave").stderr).toMatch(/^site\/woven\/manifest.json: .*--force/);
      expect(box.snapshot()).toEqual(before);
    },
  );

  test.each(["a.html", "woven/manifest.json"])("is not left through a link at %s", (name) => {
    const elsewhere = sandbox({ mine: "mine" });
    const box = sandbox({ "docs/a.md": "" }).link(`site/${name}`, elsewhere.path("mine"));
    expect(box.tangle("weave", "--force").stderr).toContain("symbolic link");
    expect(elsewhere.read("mine")).toBe("mine");
  });

  test("may be the folder of chapters, whose images are never removed", () => {
    const box = woven({ "docs/a.md": "![x](x.png)\n", "docs/x.png": "picture" }, "--out", "docs");
    expect(box.write({ "docs/a.md": "" }).tangle("weave", "--out", "docs").status).toBe(0);
    expect(box.read("docs/x.png")).toBe("picture");
  });
});

describe("--serve", () => {
  test("follows saves, survives a fault, and serves only the site", async () => {
    const box = sandbox({ "docs/a.md": "first\n" });
    const args = [TANGLE, "weave", "--serve", "--port", "0"];
    const server = background(process.execPath, args, { cwd: box.dir });
    const url = await server.next(SERVING);
    box.write({ "docs/a.md": "second ![x](x.svg)\n" });
    await server.next(/warning: dead link/);
    await server.next(/wove/);
    expect((await request(url, "/a.html")).text).toContain('<p>second <span class="dead"');
    box.write({ "docs/a.md": chunk("a.txt", "<<gone>>") });
    await server.next(/undefined chunk/);
    expect((await request(url, "/a.html")).text).toContain("<p>second");
    box.write({ "docs/a.md": "third ![x](x.svg)\n" });
    await server.next(/wove/);
    box.write({ "docs/x.svg": "<svg/>" });
    await server.next(/wove/);
    expect((await request(url, "/a.html")).text).toContain("<p>third <img");
    expect((await request(url, "/x.svg")).headers["content-type"]).toBe("image/svg+xml");
    const statuses = ["/", "/../docs/a.md", "/%"].map(
      async (path) => (await request(url, path)).status,
    );
    expect(await Promise.all(statuses)).toEqual([200, 404, 404]);
  });

  test("after any save, it serves and writes what a fresh weave would", async () => {
    const box = sandbox({
      ...TWO_PARTS,
      "docs/a.md": lines("---", "copy: { c.bin: c.bin }", "---", "# A", "[b](b.md#b) [o](../o)"),
      "docs/b.md": "# B\n",
      "docs/c.bin": "one",
      "o/docs/book.yml": "",
      "o/docs/o.md": "",
    });
    const args = [TANGLE, "weave", "--serve", "--port", "0"];
    const server = background(process.execPath, args, { cwd: box.dir });
    const url = await server.next(SERVING);
    const saves = [
      () => box.write({ "docs/b.md": "# Renamed\n" }).edit("docs/part-1.md", "hello", "hi"),
      () => box.write({ "docs/c.bin": "two" }),
      () => box.write({ "o/docs/new.md": "# New\n" }),
    ];
    for (const save of saves) {
      save();
      await server.next(/wove/);
    }
    expect(box.tangle("weave", "--force", "--out", "fresh").status).toBe(0);
    const fresh = folder(box.path("fresh")).snapshot();
    expect(folder(box.path("site")).snapshot()).toEqual(fresh);
    expect(fresh["woven/copies/part-0/c.bin"]).toBe("two");
    for (const page of ["a.html", "part-2.html", "woven/books/o/new.html"]) {
      expect((await request(url, `/${page}`)).text).toContain(box.read(`fresh/${page}`));
    }
  });

  test("a port in use is one line, and a wrong path ends the run", async () => {
    const [box, port] = [sandbox({ "docs/a.md": "" }), await holdPort()];
    expect(box.tangle("weave", "--serve", "--port", `${port}`)).toMatchObject({
      status: 1,
      stderr: `tangle: port ${port} is in use; choose another with --port\n`,
    });
    expect(box.tangle("weave", "--serve", "--port", "0", "nowhere").status).toBe(2);
  });
});

test("a transcript marks what is typed, which is what Copy takes", () => {
  const rows = [
    ["# A comment"],
    ["(venv) $ ", "cat <<END"],
    ["", "$ it's text"],
    ["", "END"],
    ["> output"],
    ["$ ", "for i in done; do"],
    ["> ", "  case $i in a) echo 'x"],
    ["> ", "y';; esac"],
    ["> ", "done |"],
    ["> ", "sort # don't"],
    ["done"],
  ];
  const box = woven({
    "docs/book.yml": "transcripts: [sh]\n",
    "docs/a.md": lines("```sh", ...rows.map((row) => row.join("")), "```"),
  });
  const page = mainOf(box, "a.html").replaceAll("&lt;", "<");
  const textsOf = (pattern) => [...page.matchAll(pattern)].map(([, text]) => text);
  const typed = rows.filter((row) => row.length === 2);
  expect(textsOf(/<kbd>(.*?)<\/kbd>/g)).toEqual(typed.map(([, text]) => text));
  expect(textsOf(/"prompt">(.*?)<\/span>/g)).toEqual(typed.map(([text]) => text).filter(Boolean));
});
