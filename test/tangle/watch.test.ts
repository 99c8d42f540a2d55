import { renameSync } from "node:fs";
import { expect, test } from "vitest";
import { chunk } from "../support/books.js";
import { background, until } from "../support/process.js";
import { sandbox, TANGLE } from "../support/sandbox.js";

async function watching(chapter = chunk("a.txt", "one"), firstWords = /1 changed/) {
  const box = sandbox({ "docs/a.md": chapter });
  const watcher = background(process.execPath, [TANGLE, "--watch"], { cwd: box.dir });
  await watcher.next(firstWords);
  return { box, watcher };
}

test("it tangles a save, and a save by rename, again and again", async () => {
  const { box, watcher } = await watching();
  for (const word of ["two", "six", "ten"]) {
    box.write({ [word === "two" ? "docs/a.md" : "docs/.a.md.swp"]: chunk("a.txt", word) });
    if (word !== "two") renameSync(box.path("docs/.a.md.swp"), box.path("docs/a.md"));
    await watcher.next(/wrote a.txt/);
    expect(box.read("a.txt")).toBe(`${word}\n`);
  }
});

test("a half-written chapter is reported, and leaves the files alone", async () => {
  const { box, watcher } = await watching();
  box.write({ "docs/a.md": "```\n<<a.txt>>=\ntw" });
  await watcher.next(/docs\/a.md:1:1: .*closed/);
  expect(box.read("a.txt")).toBe("one\n");
  box.write({ "docs/a.md": chunk("a.txt", "two") });
  await watcher.next(/wrote a.txt/);
  expect(box.read("a.txt")).toBe("two\n");
});

test("it starts on a broken book", async () => {
  const { box, watcher } = await watching(chunk("a.txt", "<<b c>>"), /<<b c>>/);
  box.write({ "docs/b.md": chunk("b c", "found") });
  await watcher.next(/wrote a.txt/);
  expect(box.read("a.txt")).toBe("found\n");
});

test("it follows new and deleted chapters, and restores a deleted output", async () => {
  const { box, watcher } = await watching();
  box.write({ "docs/more/b.md": chunk("b.txt", "b") });
  await watcher.next(/wrote b.txt/);
  box.remove("docs/more");
  await watcher.next(/removed b.txt/);
  box.remove("a.txt");
  await until(() => box.exists("a.txt"));
  expect([box.read("a.txt"), box.exists("b.txt")]).toEqual(["one\n", false]);
});

test("it never overwrites a hand edit, and goes on once that is settled", async () => {
  const { box, watcher } = await watching();
  box.write({ "a.txt": "mine\n", "docs/a.md": chunk("a.txt", "two") });
  await watcher.next(/tangle stitch/);
  expect(box.read("a.txt")).toBe("mine\n");
  box.remove("a.txt");
  await watcher.next(/wrote a.txt/);
  expect(box.read("a.txt")).toBe("two\n");
});
