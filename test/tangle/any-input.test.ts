import fc from "fast-check";
import { expect, test } from "vitest";
import { TangleError } from "../../tangle/base/fault.js";
import { splitLines } from "../../tangle/base/lines.js";
import { tangleChunk, tanglePart } from "../../tangle/expand/part.js";
import { findUnused } from "../../tangle/expand/unused.js";
import { readProject } from "../../tangle/read/load.js";
import { weave } from "../../tangle/weave/site.js";
import { joined, seeded } from "../support/generate.js";

const WHOLE = [
  "<<a>>=\n",
  "<<b c>>=\n",
  "<<b c>>:=\n",
  "<<b c>>",
  "  <<b c>>\n",
  "@\n",
  "x\n",
  "\n",
];
const FRAGMENTS = [
  ...[
    "```\n",
    "~~~",
    "> ",
    "- ",
    "\t",
    "\r",
    "<<",
    ">>",
    "=",
    "@",
    "@<<",
    "[[",
    "]]",
    "<!--",
    "<p>",
  ],
  ...["---\n", "part: 1\n", "part: ", "&x ", "*x", "{", "!!", "? ", "vary: ['(']\n", "# ", "[x](#"],
  ...[
    "<<../a>>=\n",
    "<<__proto__>>=\n",
    "<<>>=\n",
    "é",
    "😀",
    "\u2028",
    "\ufeff",
    "%",
    ")",
    "[^a]",
  ],
];
const text = fc.oneof(joined(WHOLE, 14), joined([...WHOLE, ...WHOLE, ...FRAGMENTS], 24));
const bytes = fc.oneof(
  { weight: 8, arbitrary: text.map((all) => Buffer.from(all)) },
  text.map((all) => Buffer.from(`\ufeff${all}`, "utf16le")),
  text.map((all) => Buffer.from(all, "latin1")),
  fc.uint8Array().map((all) => Buffer.from(all)),
);
const settings = fc.oneof({ weight: 5, arbitrary: fc.constant(Buffer.from("")) }, bytes);

async function useEverything(path, files) {
  const reading = { cwd: "/book", folders: [], chapters: [path], settingsPath: "book.yml" };
  const project = await readProject({ ...reading, read: (name) => files[name] });
  const { book } = project;
  findUnused(book);
  for (const name of book.names.keys()) tangleChunk(book, book.lastPart, name);
  for (const file of tanglePart(book, book.lastPart)) {
    // Text and origins are made in different ways, and must tell the same story.
    const traced = file.origins().map((spans) =>
      spans
        .map((span) => span.text)
        .join("")
        .trimStart(),
    );
    const written = splitLines(file.text).map((line) => line.trimStart());
    if (traced.length > 0) expect(written).toEqual(traced);
  }
  await weave(project);
}

test("no input makes the tangler throw anything but its own error", async () => {
  const outcomes = { tangled: 0, refused: 0 };
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom("a.md", "a.nw"),
      bytes,
      settings,
      async (path, chapter, yml) => {
        try {
          await useEverything(path, { [path]: chapter, "book.yml": yml });
          outcomes.tangled++;
        } catch (error) {
          if (!(error instanceof TangleError)) throw error;
          outcomes.refused++;
        }
      },
    ),
    seeded(1000),
  );
  expect(Math.min(outcomes.tangled, outcomes.refused)).toBeGreaterThan(200);
});
