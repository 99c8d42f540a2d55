import { describe, expect, test } from "vitest";
import { chunk, lines } from "../support/books.js";
import { sandbox } from "../support/sandbox.js";
import { refusal } from "../support/stitching.js";

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const job = (n) => [`function job${n}() {`, ...times(8, (k) => `  run('job${n}', ${k})`), "}"];
const restyle = (text) => text.replaceAll("'", '"').replace(/\)$/gm, ");");

/** A tangled file of 150 functions, each in a chunk of its own. */
function longFile() {
  const outline = chunk("jobs.js", ...times(150, (n) => `<<job ${n}>>`));
  const jobs = times(150, (n) => chunk(`job ${n}`, ...job(n)));
  const box = sandbox({ "docs/book.md": outline + jobs.join("") });
  expect(box.tangle().status).toBe(0);
  return box;
}

function longLine() {
  const list = (prefix) => times(1500, (n) => `'${prefix}${n}'`).join(",");
  const book =
    chunk("a.js", `x=[${list("a")},<<middle>>,${list("c")}]`) + chunk("middle", list("b"));
  const box = sandbox({ "docs/book.md": book });
  expect(box.tangle().status).toBe(0);
  return box;
}

const change = (box, name, edit) => box.write({ [name]: edit(box.read(name)) });

test("each chunk of a long, reformatted file keeps its own function", () => {
  const box = longFile();
  const expected = restyle(box.read("docs/book.md")).replace(/^<<job \d+>>$/gm, "$&\n");
  change(box, "jobs.js", (text) => restyle(text).replace(/^\}$/gm, "}\n"));
  expect(box.tangle("stitch")).toMatchObject({ status: 0, stderr: "" });
  expect(box.read("docs/book.md")).toBe(expected);
});

test("a very long, reformatted line keeps its inline reference in place", () => {
  const box = longLine();
  const edit = (text) =>
    restyle(text)
      .replace(/"([abc])/g, '"$1_')
      .replace("=[", " = [");
  const expected = edit(box.read("docs/book.md"));
  expect(change(box, "a.js", edit).tangle("stitch").status).toBe(0);
  expect(box.read("docs/book.md")).toBe(expected);
});

describe("where lines cannot be placed, it says why and changes nothing", () => {
  test("functions in another order", () => {
    const order = times(150, (n) => n)
      .with(3, 90)
      .with(90, 3);
    const box = longFile().write({ "jobs.js": restyle(lines(...order.flatMap(job))) });
    expect(refusal(box)).toMatch(
      /^jobs.js:901: the code of <<job 3>> \(docs\/book.md:\d+:1\) has moved.*; move it back/,
    );
  });

  test("chunks made of the same few lines, in another order", () => {
    const digits = (n) => Array.from((7 ** (n + 9)).toString(4), (digit) => `emit(${digit})`);
    const outline = chunk("a.js", ...times(6, (n) => `<<number ${n}>>`));
    const book = outline + times(6, (n) => chunk(`number ${n}`, ...digits(n))).join("");
    const box = sandbox({ "docs/book.md": book });
    box.tangle();
    box.write({ "a.js": lines(...[0, 4, 2, 3, 1, 5].flatMap(digits)) });
    expect(refusal(box)).toMatch(/the code of <<number [14]>> .* has moved/);
  });

  test("a line joined across a chunk's edge", () => {
    expect(refusal(longFile().edit("jobs.js", "}\nfunction", "} function"))).toMatch(
      /^jobs.js:10: this line joins code from <<job 0>> .* and <<job 1>> .*; break it/,
    );
  });

  test("a long file replaced by another", () => {
    const box = longFile().write({ "jobs.js": lines(...times(1400, (n) => `let v${n} = go();`)) });
    expect(refusal(box)).toMatch(
      /^jobs.js:1: too much has changed.*<<job 0>>.*<<job 1>>.*; stitch/,
    );
  });

  test("a long line rewritten across an inline reference", () => {
    const box = longLine().write({ "a.js": lines(times(2000, (n) => `q${n}`).join(" + ")) });
    expect(refusal(box)).toMatch(/^a.js:1: too much has changed.*at docs\/book.md:3:1/);
  });
});

test("where follows the untouched lines among thousands of changed ones", () => {
  const box = longFile();
  const line = box.read("docs/book.md").split("\n").indexOf("function job70() {") + 1;
  change(box, "jobs.js", (text) => `// Jobs\n${restyle(text)}`);
  expect(box.tangle("where", "jobs.js:702").stdout).toBe(`docs/book.md:${line}\n`);
});

test("where does not take a reindented brace for another", () => {
  const code = ["a {", "  b {", "    c {", "    }", "  }", "}"];
  const box = sandbox({ "docs/book.md": chunk("a.css", ...code) });
  box.tangle();
  change(box, "a.css", (text) => text.replace(/^ +/gm, "$&$&"));
  expect(box.tangle("where", "a.css:5")).toMatchObject({ status: 1, stdout: "" });
  expect(box.tangle("where", "a.css:6").stdout).toBe("docs/book.md:8\n");
});
