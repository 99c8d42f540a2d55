import fc from "fast-check";
import { expect, test } from "vitest";
import { tangleWithAccident } from "../support/accidents.js";
import { chunk, inPart, lines } from "../support/books.js";
import { seeded } from "../support/generate.js";
import { sandbox } from "../support/sandbox.js";

const transcript = lines("```console", "$ echo real", "real", "```");
const BOOK = {
  ".gitignore": "site\n",
  "docs/1.md": inPart(1, chunk("a.txt", "a"), transcript),
  "docs/2.md": inPart(2, chunk("b.txt", "b")),
};
const COMMANDS = [
  ...[[], ["--part", "1"], ["--force"], ["--force", "--part", "1"], ["stitch"], ["stitch"]],
  ...[["stitch", "--force"], ["verify", "--update", "--part", "1"], ["weave", "--force"], ["undo"]],
];

/** Each place where a user may type: the file, and its text with a new word in it. */
const PLACES = {
  code: ["docs/1.md", (text, word) => text.replace("\n@\n", `\n${word}\n@\n`)],
  laterCode: ["docs/2.md", (text, word) => text.replace("\n@\n", `\n${word}\n@\n`)],
  prose: ["docs/1.md", (text, word) => `${text}\n${word}\n`],
  output: ["docs/1.md", (text, word) => text.replace("\nreal\n", `\nreal\n${word}\n`)],
  file: ["a.txt", (text, word) => `${text}${word}\n`],
  laterFile: ["b.txt", (text, word) => `${text}${word}\n`],
  page: ["site/index.html", (text, word) => `${text}${word}\n`],
};
const place = fc.constantFrom(...Object.keys(PLACES));
const accident = fc.record({ step: fc.nat(16), kill: fc.boolean(), place });
const action = fc.oneof(
  { weight: 5, arbitrary: fc.record({ type: place }) },
  { weight: 3, arbitrary: fc.record({ run: fc.constantFrom(...COMMANDS) }) },
  { weight: 3, arbitrary: fc.record({ run: fc.constantFrom(...COMMANDS), accident }) },
  fc.record({ restore: fc.constantFrom("a.txt", "b.txt") }),
  fc.constant({ commit: true }),
);

const wordsIn = (text) => text.match(/typed\d+/g) ?? [];

/** Pages only copy the chapters, so they count for the words that were typed into them. */
function wordsAtHand(box, pageWords) {
  const files = ["docs/1.md", "docs/2.md", "a.txt", "b.txt"].filter(box.exists).map(box.read);
  const page = box.exists("site/index.html") ? wordsIn(box.read("site/index.html")) : [];
  const texts = [...files, box.git("log", "--patch")];
  return new Set([...wordsIn(texts.join("\n")), ...page.filter((word) => pageWords.has(word))]);
}

test("whatever is typed is still in a file, in git, or one undo away", () => {
  const seen = { undone: 0, killed: 0, savedMeanwhile: 0 };
  const play = (actions) => {
    const box = sandbox(BOOK);
    box.tangle();
    box.commit();
    const pageWords = new Set();
    const typing = (where, word) => {
      const [file, add] = PLACES[where];
      if (where === "page") pageWords.add(word);
      return { [file]: add(box.exists(file) ? box.read(file) : "", word) };
    };
    actions.forEach(({ type, run, accident, restore, commit }, index) => {
      const word = `typed${index}`;
      if (type) box.write(typing(type, word));
      if (commit) box.commit();
      if (restore) box.run("git", ["restore", restore]);
      if (!run) return;

      const typed = wordsAtHand(box, pageWords);
      const canSave = accident && !accident.kill && box.exists(PLACES[accident.place][0]);
      const save = canSave ? typing(accident.place, word) : {};
      const result = tangleWithAccident(box, { step: -1, ...accident, save }, ...run);
      expect(result.stderr).not.toMatch(/\n {4}at /);
      if (result.happened && canSave) typed.add(word);
      if (result.happened) seen[accident.kill ? "killed" : "savedMeanwhile"]++;

      const now = wordsAtHand(box, pageWords);
      const gone = [...typed].filter((one) => !now.has(one));
      if (gone.length === 0) return;
      // Only a run that was told to may take a text out of the files.
      expect(run.join(" "), `${gone} went`).toMatch(/--force|--update/);
      const copy = sandbox();
      copy.run("cp", ["-a", `${box.dir}/.`, "."]);
      const { stderr } = copy.tangle("undo");
      const named = [...stderr.matchAll(/earlier text is in (\S+),/g)].map(([, path]) => path);
      const back = [...wordsAtHand(copy, pageWords), ...wordsIn(named.map(copy.read).join("\n"))];
      expect(back).toEqual(expect.arrayContaining(gone));
      seen.undone++;
    });
  };
  fc.assert(fc.property(fc.array(action, { minLength: 30, maxLength: 30 }), play), {
    ...seeded(6),
    endOnFailure: true,
  });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(2);
}, 900_000);
