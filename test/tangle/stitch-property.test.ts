import fc from "fast-check";
import { expect, test } from "vitest";
import { chunk } from "../support/books.js";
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

/** Each chunk's own lines by its number, with no references and no indentation. */
function codeByChunk(chapter) {
  return Array.from(chapter.matchAll(/^<<(?:c \d+|out\.txt)>>=\n(.*?)^@$/gms), ([, code]) =>
    code
      .split("\n")
      .map((line) => line.trim())
      .filter((line) => line !== "" && !line.startsWith("<<")),
  );
}

/** A book in which chunk N stands in chunk `parent`, with its file's lines and their chunks. */
function nestedBook(chunks) {
  const bodies = chunks.map(({ code }) => [...code]);
  chunks.forEach(({ parent }, n) => {
    const body = bodies[parent % n];
    body?.splice(parent % (body.length + 1), 0, n);
  });
  const typed = (item) => (typeof item === "number" ? `  <<c ${item}>>` : item);
  const rowsOf = (owner, indent) =>
    bodies[owner].flatMap((item) =>
      typeof item === "number" ? rowsOf(item, `${indent}  `) : { owner, text: indent + item },
    );
  const blocks = bodies.map((body, n) => chunk(n ? `c ${n}` : "out.txt", ...body.map(typed)));
  return { book: blocks.join(""), rows: rowsOf(0, "") };
}

async function stitchedCode(box, book, rows) {
  const { files, tryEdit } = await stitcher(box.write({ "docs/book.md": book }).dir);
  const text = rows.map((row) => `${row.text}\n`).join("");
  const { refusal, texts, after } = await tryEdit(files[0], text);
  expect(refusal).toBeUndefined();
  expect(texts).toEqual([text]);
  return codeByChunk(after["docs/book.md"]);
}

const codeOf = (rows, owner) =>
  rows
    .filter((row) => row.owner === owner)
    .flatMap(({ text }) => text.split("\n").map((line) => line.trim()))
    .filter((line) => line !== "");

const handEdits = fc.uniqueArray(
  fc.record({ kind: fc.constantFrom("change", "add", "remove"), place: fc.nat() }),
  { minLength: 1, maxLength: 4, selector: ({ place }) => place },
);

test("after edits by hand, a line is in its own chunk, or if new in a neighbouring one", async () => {
  const box = sandbox();
  const shapes = fc.array(fc.record({ parent: fc.nat(), size: fc.integer({ min: 1, max: 4 }) }), {
    minLength: 2,
    maxLength: 8,
  });
  await fc.assert(
    fc.asyncProperty(shapes, handEdits, async (chunks, edits) => {
      const code = (n, size) => Array.from({ length: size }, (_, k) => `step_${n}_${k}(x)`);
      const { book, rows } = nestedBook(chunks.map((c, n) => ({ ...c, code: code(n, c.size) })));
      const edited = rows.flatMap((row, index) => {
        const { kind } = edits.find(({ place }) => place % rows.length === index) ?? {};
        if (kind === "add") return [{ text: row.text.replace(/\S.*/, `new = ${index}`) }, row];
        if (kind === "change") return { ...row, text: row.text.replace("(x)", "(x, y)") };
        return kind === "remove" ? [] : row;
      });
      const stitched = await stitchedCode(box, book, edited);

      const isOld = (line) => !line.startsWith("new");
      expect(stitched.map((own) => own.filter(isOld))).toEqual(
        chunks.map((_, n) => codeOf(edited, n)),
      );
      const lineage = (n) => (n > 0 ? [n, ...lineage(chunks[n].parent % n)] : [0]);
      edited.forEach(({ text, owner }, index) => {
        if (owner !== undefined) return;
        // It may take the place of any removed line between its surviving neighbours.
        const placeOf = (row) =>
          rows.findIndex(({ text }) => row?.text.startsWith(text.slice(0, -1)));
        const above = placeOf(edited.slice(0, index).findLast((row) => row.owner !== undefined));
        const around = rows.slice(Math.max(0, above), placeOf(edited[index + 1]) + 1);
        expect(around.flatMap((row) => lineage(row.owner))).toContain(
          stitched.findIndex((own) => own.includes(text.trim())),
        );
      });
    }),
    seeded(200),
  );
});

const indentOf = (line) => /^\s*/.exec(line)[0];
const STYLES = {
  quotes: (line) => line.replaceAll("'", '"'),
  semicolons: (line) => line.replace(/\)$/, ");"),
  operators: (line) => line.replace(/[=+]/g, " $& "),
  rename: (line) => line.replaceAll("log", "writeToJournal"),
  blanks: (line) => line.replace(/\}$/, "}\n"),
  braces: (line) => line.replace(/ \{$/, `\n${indentOf(line)}{`),
  wrap: (line) => {
    const indent = indentOf(line);
    return line.replace(/\((.+), (.+)\)/, `(\n${indent}  $1,\n${indent}  $2,\n${indent})`);
  },
  wider: (line) => line.replace(/^ +/gm, "$&$&"),
  tabs: (line) => line.replace(/^ +/gm, (spaces) => "\t".repeat(spaces.length / 2)),
};

const longFiles = fc.record({
  count: fc.constantFrom(3, 40, 400),
  parents: fc.array(fc.nat(), { minLength: 7, maxLength: 7 }),
  isRepetitive: fc.boolean(),
  styles: fc.subarray(Object.keys(STYLES), { minLength: 1 }),
});

test("after a formatter, every line of a file of any length is in its own chunk", async () => {
  const box = sandbox();
  await fc.assert(
    fc.asyncProperty(longFiles, async ({ count, parents, isRepetitive, styles }) => {
      const chunks = Array.from({ length: count }, (_, n) => {
        const name = isRepetitive ? "f" : `f${n}`;
        const calls = Array.from({ length: 1 + (n % 4) }, () => `  log('${name}', x+1)`);
        const code = [`function ${name}() {`, ...calls, "  if (x) {", "    x=log(x)", "  }", "}"];
        return { parent: parents[n % 7], code };
      });
      const { book, rows } = nestedBook(chunks);
      const formatted = rows.map(({ owner, text }) => ({
        owner,
        text: styles.reduce((line, style) => STYLES[style](line), text),
      }));
      expect(await stitchedCode(box, book, formatted)).toEqual(
        chunks.map((_, n) => codeOf(formatted, n)),
      );
    }),
    { ...seeded(30), endOnFailure: true },
  );
});
