import { chmodSync, readFileSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { tangle } from "../../tangle/index.js";
import { chunk, lines } from "../support/books.js";
import { background } from "../support/process.js";
import { sandbox, TANGLE } from "../support/sandbox.js";

const copying = (part, ...entries) =>
  lines("---", `part: ${part}`, "copy:", ...entries.map((entry) => `  ${entry}`), "---");
const [ONE, TWO] = [Buffer.from("\0\r\n\xff1", "latin1"), Buffer.from("\0\n\xff1", "latin1")];
const BOOK = {
  "docs/1.md": copying(1, "art/logo.png: files/1.png", "run: files/run") + chunk("a.txt", "a"),
  "docs/2.md": copying(2, "art/logo.png: files/2.png", "run: null"),
  "docs/files/1.png": ONE,
  "docs/files/2.png": TWO,
  "docs/files/run": "program",
};

test("a copy is there from its part on, byte for byte, until it is replaced or removed", () => {
  const box = sandbox(BOOK);
  chmodSync(box.path("docs/files/run"), 0o755);
  expect(box.tangle("--part", "1").stdout).toMatch(/3 files, 3 changed/);
  expect(readFileSync(box.path("art/logo.png"))).toEqual(ONE);
  expect(statSync(box.path("run")).mode & 0o100).toBe(0o100);
  expect(box.tangle("check").stderr).toMatch(/^run: left over.*logo.png: stale[^\n]*\n$/s);
  box.tangle();
  expect([readFileSync(box.path("art/logo.png")), box.exists("run")]).toEqual([TWO, false]);
  box.tangle("--part", "0");
  expect(box.exists("art")).toBe(false);
});

test("an edited copy is kept, and both tangle and stitch name its source", () => {
  const box = sandbox(BOOK);
  box.tangle();
  box.write({ "art/logo.png": "mine", "a.txt": "b\n" });
  expect(box.tangle().stderr).toContain("copy it to docs/files/2.png");
  expect(box.tangle("stitch")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^docs\/2.md:4:1: warning: .*docs\/files\/2.png/),
  });
});

test("tags, verify and the library have each part's copies", async () => {
  const shown = lines("```console", "$ cat run", "program", "```");
  const box = sandbox({ ...BOOK, "docs/1.md": BOOK["docs/1.md"] + shown });
  box.tangle();
  box.commit().tangle("tags");
  expect(box.git("rev-parse", "part-1:art/logo.png")).toBe(
    box.git("rev-parse", "HEAD:docs/files/1.png"),
  );
  expect(box.git("ls-tree", "--name-only", "part-0")).toBe("docs");
  expect(box.tangle("verify")).toMatchObject({ status: 0, stderr: "" });
  expect((await tangle({ cwd: box.dir })).files.at(-1).bytes).toEqual(TWO);
});

test("--watch follows a source", async () => {
  const box = sandbox(BOOK);
  const watcher = background(process.execPath, [TANGLE, "--watch"], { cwd: box.dir });
  await watcher.next(/2 changed/);
  box.write({ "docs/files/2.png": "newer" });
  await watcher.next(/wrote art/);
  expect(box.read("art/logo.png")).toBe("newer");
});

test.each([
  ["x: nowhere.png", "cannot copy docs/nowhere.png: there is no such file"],
  ["x: files", "cannot copy docs/files: it is not a file"],
  ["x: link", "cannot copy docs/link: it is outside the project"],
  ["x: /x", "the source of x must be a path from this chapter"],
  ["x: 7", "the source of x must be"],
  ["x: ../x", "cannot copy x: the book writes that file"],
  ["x: null", "null removes nothing"],
  ["../x: files/run", "bad path ../x: it has .."],
  ["a.txt: files/run", "bad path a.txt: it is the same file as <<a.txt>>"],
  ["docs/1.md: files/run", "bad path docs/1.md: it is a chapter"],
])("%s is refused at its line", (entry, message) => {
  const box = sandbox({ ...BOOK, "docs/3.md": copying(3, entry) });
  box.link("docs/link", sandbox({ other: "" }).path("other"));
  expect(box.tangle()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`docs/3.md:4:1: ${message}`),
  });
});

test("another program's use of the key is only a warning", () => {
  const box = sandbox({ "docs/a.md": lines("---", "copy: Buy now", "---") + chunk("a", "1") });
  expect(box.tangle()).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("copies nothing"),
  });
});
