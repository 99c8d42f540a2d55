import fc from "fast-check";
import { expect, test } from "vitest";
import { collect } from "../../tangle/base/fault.js";
import { everyPart } from "../../tangle/expand/every-part.js";
import { outputsOf } from "../../tangle/expand/outputs.js";
import { assembleBook } from "../../tangle/parse/assemble.js";
import { parseChapter } from "../../tangle/parse/chapter.js";
import { chunk, inPart, projectOf, TWO_PARTS } from "../support/books.js";
import { seeded } from "../support/generate.js";

const FILES = ["a.txt", "b.bat", "./c/d.txt"];
const HOLES = ["hole 1", "hole 2", "hole 3"];

const rarely = (usual, rare) =>
  fc.oneof({ arbitrary: usual, weight: 40 }, { arbitrary: rare, weight: 1 });

const definition = rarely(fc.constantFrom(...FILES, ...HOLES), fc.constantFrom("A.txt", "c")).chain(
  (name) => {
    // A reference to a later hole makes no cycle.
    const later = HOLES.slice(HOLES.indexOf(name) + 1).map((hole) => `  <<${hole}>>`);
    const line = rarely(
      fc.constantFrom("x", "#!y", "", ...later),
      fc.constantFrom("<<hole 1>>", "<<no such hole>>"),
    );
    // The chunk before each patch gives it a place.
    const patch = fc
      .tuple(fc.nat(), line)
      .map(
        ([n, added]) => chunk(name, `old ${n}`) + chunk(`${name}>>~=`, `-old ${n}`, `+${added}`),
      );
    const whole = fc
      .tuple(fc.constantFrom("=", ":="), fc.array(line, { maxLength: 3 }))
      .map(([operator, code]) => chunk(`${name}>>${operator}`, ...code));
    return rarely(fc.oneof(whole, whole, patch), fc.constant(chunk(`${name}>>~=`, "-x")));
  },
);
const copy = fc.record({
  name: rarely(fc.constantFrom("logo.png", "./logo.png", "lock"), fc.constant("a.txt")),
  text: fc.option(fc.constantFrom("one", "two")),
});
const part = fc.record({
  definitions: fc.array(definition, { maxLength: 4 }),
  copies: fc.array(copy, { maxLength: 1 }),
});

/** Skips the loader, which would refuse a book with faults. */
async function bookOf(parts) {
  const frame = HOLES.slice(1).map((hole) => chunk(hole, "at first"));
  const texts = parts.map(({ definitions }, number) =>
    number === 0 ? [...frame, ...definitions].join("") : inPart(number, ...definitions),
  );
  const parsed = await Promise.all(
    texts.map((text, number) =>
      parseChapter(
        { path: `${number}.md`, text, syntax: "markdown" },
        { faults: [], warnings: [] },
      ),
    ),
  );
  const book = assembleBook(parsed, []);
  const copies = book.chapters.flatMap((chapter) =>
    parts[chapter.part].copies.map(({ name, text }) => {
      const source = text && { path: text, bytes: Buffer.from(text), executable: false };
      return { name, source, chapter, at: { file: chapter.path } };
    }),
  );
  return { ...book, copies };
}

const byPath = (outputs) => new Map([...outputs].map((output) => [output.path, output]));

test("part by part gives the outputs and the faults of outputsOf", async () => {
  const property = fc.asyncProperty(
    fc.array(part, { minLength: 2, maxLength: 7 }),
    async (parts) => {
      const book = await bookOf(parts);
      const [expected, expectedFaults] = [new Map(), []];
      for (const number of book.parts) {
        try {
          expected.set(number, byPath(outputsOf(book, number)));
        } catch (error) {
          collect(error, expectedFaults);
        }
      }
      const [found, faults, replayed] = [new Map(), [], new Map()];
      for (const { part, outputs, changed, removed } of everyPart(book, faults)) {
        found.set(part, new Map(outputs));
        for (const path of removed) replayed.delete(path);
        for (const { path, content } of changed) replayed.set(path, content);
        expect(replayed).toEqual(new Map([...outputs].map(([path, file]) => [path, file.content])));
      }
      expect(faults).toEqual(expectedFaults);
      expect(found).toEqual(expected);
    },
  );
  await fc.assert(property, seeded(300));
});

test("a file that a part does not reach is not made again", async () => {
  const { "docs/book.yml": _, ...chapters } = TWO_PARTS;
  const made = new Set();
  for (const { outputs } of everyPart((await projectOf(chapters)).book, []))
    made.add(outputs.get("shared.txt"));
  expect([...made].map(({ content }) => content)).toEqual(["shared\n"]);
});
