import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { chunk, filesOf, inPart, lines } from "../support/books.js";
import { seeded } from "../support/generate.js";
import { sandbox } from "../support/sandbox.js";

const patch = (name, ...code) => chunk(`${name}>>~=`, ...code);
const BASE = chunk("a", "one", "two", "", "three", "two");

test.each([
  ["a change", [" one", "-two", "+2"], "one\n2\n\nthree\ntwo\n"],
  ["an addition at the start", ["+zero", " one"], "zero\none\ntwo\n\nthree\ntwo\n"],
  ["an empty line is context", [" two", "", "+more"], "one\ntwo\n\nmore\nthree\ntwo\n"],
  ["hunks in any order", [" three", "-two", "...", "-one", "+1"], "1\ntwo\n\nthree\n"],
  ["a hunk sees the one before", ["-one", "+1", "...", "-1", "+I"], "I\ntwo\n\nthree\ntwo\n"],
  [
    "markers are code after a sign",
    ["-one", "+@", "+...", "+@<<b>>"],
    "@\n...\n<<b>>\ntwo\n\nthree\ntwo\n",
  ],
])("%s", async (_, hunks, text) =>
  expect(await filesOf(BASE + patch("a", ...hunks))).toEqual({ a: text }),
);

test("it sees references unexpanded, across appends, and may add and remove them", async () => {
  const book =
    chunk("a", "{", "  <<b c>>") +
    chunk("a", "}") +
    chunk("b c", "b") +
    patch("a", "-  <<b c>>", "+    <<d e>>", " }") +
    chunk("d e", "d", "e") +
    chunk("a", "end");
  expect(await filesOf(book)).toEqual({ a: "{\n    d\n    e\n}\nend\n" });
});

test("a verbatim patch matches a line that was escaped", async () => {
  const verbatim = lines("```diff verbatim", "<<a>>~=", " cat <<E>>x", "+@@ y", "```");
  expect(await filesOf(chunk("a", "cat @<<E>>x") + verbatim)).toEqual({ a: "cat <<E>>x\n@@ y\n" });
});

test("a run of patches gives what editing a list gives", async () => {
  const edit = fc.record({
    at: fc.nat(),
    removes: fc.nat(2),
    adds: fc.integer({ min: 1, max: 3 }),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { maxLength: 12 }), async (edits) => {
      const rows = ["first", "second"];
      let book = chunk("a", ...rows);
      edits.forEach(({ at, removes, adds }, n) => {
        const start = at % rows.length;
        const fresh = Array.from({ length: adds }, (_, k) => `line ${n}.${k}`);
        const old = rows.splice(start + 1, removes, ...fresh);
        book += patch(
          "a",
          ` ${rows[start]}`,
          ...old.map((l) => `-${l}`),
          ...fresh.map((l) => `+${l}`),
        );
      });
      expect((await filesOf(book)).a).toBe(lines(...rows));
    }),
    seeded(100),
  );
});

test.each([
  [
    patch("a", "-two", "+2"),
    /12:1: .*matches 2 places; add context.*\n {2}book.md:4: "two"\n {2}book.md:7:/,
  ],
  [
    patch("a", " one", "-too", "+2"),
    /12:1: .*no place.*\n {2}nearest is book.md:4\n.*"two"\n.*"too"/,
  ],
  [patch("a", "-  three"), /no place.*\n.*book.md:6\n.*"three"\n.*" {2}three"/],
  [patch("a", "-thre"), /no place.*\n {2}nearest is book.md:6/],
  [patch("a", "+four"), /12:1: .*does not say where.*\+=/],
  [patch("a", " one"), /11:1: this patch changes nothing/],
  [patch("a"), /11:1: this patch changes nothing/],
  [patch("a", "one", "+1"), /12:1: this line of a patch has no sign/],
  [patch("a", "@@ -1 +1 @@", "-one"), /12:1: .*no line numbers/],
  [patch("aa", "-one"), /11:1: there is no earlier <<aa>> to patch; did you mean <<a>>/],
  [patch("a", "-four") + chunk("a>>:=", "new"), /12:1: .*no place/],
])("bad patch %#: place, cause and remedy", (text, message) =>
  expect(filesOf(BASE + text)).rejects.toThrow(message),
);

describe("with the other commands", () => {
  const first = (...code) => inPart(1, chunk("a.txt", ...code));
  const second = (...hunks) => inPart(2, patch("a.txt", ...hunks));
  const [CODE, HUNK] = [
    ["top", "above", "old", "below"],
    [" top", " above", "-old", "+new"],
  ];
  const tangled = (...args) => {
    const box = sandbox({ "docs/1.md": first(...CODE), "docs/2.md": second(...HUNK) });
    expect(box.tangle(...args)).toMatchObject({ status: 0, stderr: "" });
    return box;
  };

  test("where, check and tags follow a patch", () => {
    const box = tangled();
    const places = ["a.txt:2", "a.txt:3:2"].map((place) => box.tangle("where", place).stdout);
    expect(places).toEqual(["docs/1.md:7\n", "docs/2.md:9:3\n"]);
    expect(box.tangle("check", "--strict").status).toBe(0);
    box.commit().tangle("tags");
    expect(box.git("diff", "part-1", "part-2", "a.txt")).toContain("\n-old\n+new\n");
  });

  test.each([
    ["an added line", "2", "top\nabove\nnewer\nbelow\n", CODE, HUNK.with(3, "+newer")],
    [
      "beside an added line",
      "2",
      "top\nabove\nmore\nnew\nbelow\n",
      CODE,
      HUNK.toSpliced(3, 0, "+more"),
    ],
    ["a quoted line", "2", "top\nover\nnew\nbelow\n", CODE.with(1, "over"), HUNK.with(1, " over")],
    [
      "a line that a later part quotes",
      "1",
      "top\nover\nold\nbelow\n",
      CODE.with(1, "over"),
      HUNK.with(1, " over"),
    ],
    [
      "between quoted lines",
      "1",
      "top\nx\nabove\nold\nbelow\n",
      CODE.toSpliced(1, 0, "x"),
      HUNK.toSpliced(1, 0, " x"),
    ],
    [
      "a quoted line's removal",
      "1",
      "top\nold\nbelow\n",
      CODE.toSpliced(1, 1),
      HUNK.toSpliced(1, 1),
    ],
  ])("stitch takes %s", (_, part, text, code, hunk) => {
    const box = tangled("--part", part).write({ "a.txt": text });
    expect(box.tangle("stitch")).toMatchObject({ status: 0, stderr: "" });
    expect(box.snapshot()).toMatchObject({
      "docs/1.md": first(...code),
      "docs/2.md": second(...hunk),
    });
  });

  test("stitch updates a patch that removes the line, and says that the edit stops there", () => {
    const box = tangled("--part", "1").edit("a.txt", "old", "older");
    expect(box.tangle("stitch").stdout).toMatch(/docs\/2.md:5:1: .*removes an edited line/);
    expect(box.read("docs/2.md")).toBe(second(...HUNK.with(2, "-older")));
  });

  test("stitch refuses to give a hunk a second place, and names both", () => {
    const box = tangled("--part", "1").write({ "a.txt": lines(...CODE, "top", "above", "old") });
    const before = box.snapshot();
    expect(box.tangle("stitch").stderr).toMatch(/^docs\/1.md:5:1: .*patch at docs\/2.md:5:1/);
    expect(box.snapshot()).toEqual(before);
  });
});
