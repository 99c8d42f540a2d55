import { expect, test } from "vitest";
import { chunk, filesOf, lines } from "../support/books.js";
import { sandbox } from "../support/sandbox.js";

const verbatim = (...code) => lines("```text verbatim", "<<a>>=", ...code, "```");
const AWKWARD = [
  ...["@ echo", "@", "@@ -1 +1 @@", "@<<x@>>", "X = <<1,2>>", "<<unknown>>", "<<b>>=", "<<b>> ="],
  "f(<<the rest>>)",
];
const BOOK = { "docs/a.md": verbatim(...AWKWARD, "  <<the rest>>") + chunk("the rest", "1", "2") };

test("every line arrives, and only a defined name alone on its line is a reference", () => {
  const box = sandbox(BOOK);
  expect(box.tangle()).toMatchObject({ status: 0, stderr: "" });
  expect(box.read("a")).toBe(lines(...AWKWARD, "  1", "  2"));
});

test("without it, the fault names it", async () => {
  await expect(filesOf(chunk("a", "X = <<1,2>>"))).rejects.toThrow("mark the fence verbatim");
});

test("where counts no escapes", () => {
  expect(sandbox(BOOK).tangle("where", "a:4:6").stdout).toBe("docs/a.md:6:6\n");
});

test("stitch writes no escapes", () => {
  const box = sandbox(BOOK);
  box.tangle();
  const added = lines("@ more", "<<c>>=", "y = <<3>>");
  box.edit("a", "X =", `${added}X =`);
  expect(box.tangle("stitch").status).toBe(0);
  expect(box.read("docs/a.md")).toBe(BOOK["docs/a.md"].replace("X =", `${added}X =`));
});

test("stitch refuses text that would be read as a reference", () => {
  const box = sandbox(BOOK);
  box.tangle();
  box.edit("a", "<<unknown>>", "<<the rest>>");
  const stderr = expect.stringMatching(/^a:\d+: a verbatim fence cannot hold .*docs\/a.md:2:1/);
  expect(box.tangle("stitch")).toMatchObject({ status: 1, stderr });
  expect(box.read("docs/a.md")).toBe(BOOK["docs/a.md"]);
});

test("weave shows the lines as typed, and links only the reference", () => {
  const box = sandbox(BOOK);
  box.tangle("weave");
  const page = box.read("site/a.html");
  expect(page).toContain("@@ -1 +1 @@");
  expect(page.match(/<figure class="chunk"/g)).toHaveLength(2);
  expect(page.match(/class="reference"/g)).toHaveLength(1);
});
