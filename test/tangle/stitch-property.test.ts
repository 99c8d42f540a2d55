import fc from "fast-check";
import { expect, test } from "vitest";
import { seeded } from "../support/generate.js";
import { ROOT, sandbox } from "../support/sandbox.js";
import { applyEdits, randomEdits, stitcher } from "../support/stitching.js";

const CONTAINERS = [
  ["", ""],
  ["> ", "> "],
  ["- ", "  "],
  ["> 1. ", ">    "],
];

// Chunk N is used once, by an earlier chunk, so no edit is ambiguous.
const randomBook = fc
  .array(
    fc.record({
      code: fc.array(fc.constantFrom("a()", "  b()", "}", "", "@Get()", "\tc"), {
        minLength: 1,
        maxLength: 4,
      }),
      parent: fc.nat(),
      indent: fc.constantFrom("", "  ", "    ", "\t"),
      container: fc.constantFrom(...CONTAINERS),
    }),
    { minLength: 1, maxLength: 6 },
  )
  .map((chunks) => {
    const bodies = chunks.map(({ code }, n) => [`start ${n}`, ...code]);
    chunks.forEach(({ parent, indent }, n) => {
      const body = bodies[parent % n];
      body?.splice(parent % (body.length + 1), 0, `${indent}<<c ${n}>>`);
    });
    const blocks = chunks.map(({ container: [first, rest] }, n) => {
      const rows = [`<<${n ? `c ${n}` : "out.txt"}>>=`, ...bodies[n], "@", "```"];
      return `Prose ${n}.\n\n${first}\`\`\`\n${rows.map((row) => `${rest}${row}\n`).join("")}\n`;
    });
    return blocks.join("");
  });

const prose = (chapter) => chapter.match(/^Prose.*/gm);

test("any edit to a random book is stitched exactly", async () => {
  const box = sandbox();
  await fc.assert(
    fc.asyncProperty(randomBook, randomEdits, async (book, edits) => {
      const { files, tryEdit } = await stitcher(box.write({ "docs/book.md": book }).dir);
      const text = applyEdits(files[0].text, edits);
      const { refusal, texts, after } = await tryEdit(files[0], text);
      expect(refusal).toBeUndefined();
      expect(texts).toEqual([text]);
      expect(prose(after["docs/book.md"])).toEqual(prose(book));
    }),
    seeded(300),
  );
});

test("an edit to our own files is stitched exactly, or refused with its place", async () => {
  const { files, tryEdit } = await stitcher(ROOT);
  let stitched = 0;
  const settings = seeded(100);
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...files.keys()), randomEdits, async (index, edits) => {
      const text = applyEdits(files[index].text, edits);
      const { refusal, texts } = await tryEdit(files[index], text);
      if (refusal) expect(refusal).toMatch(/^\S+:\d+: (<<.*is edited here|.*inline ref)/);
      else expect(texts).toEqual(files.map((file) => file.text).with(index, text));
      if (!refusal) stitched++;
    }),
    settings,
  );
  expect(stitched).toBeGreaterThan(settings.numRuns * 0.8);
});
