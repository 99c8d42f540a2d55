import fc from "fast-check";
import { expect, test } from "vitest";
import { tanglePart } from "../../tangle/expand/part.js";
import { advise } from "../../tangle/follow/advice.js";
import { findProgress } from "../../tangle/follow/progress.js";
import { routeOf } from "../../tangle/follow/route.js";
import { typedOf } from "../../tangle/follow/typed.js";
import { mainSpan } from "../../tangle/locate/origin.js";
import { loadProject } from "../../tangle/read/load.js";
import { changeBetween } from "../../tangle/steps/file-change.js";
import { bookAt, stepBefore } from "../../tangle/steps/step.js";
import { seeded } from "../support/generate.js";
import { folder, ROOT, sandbox } from "../support/sandbox.js";

const { book } = await loadProject(ROOT, []);
const route = routeOf(book);
const stops = route.filter(({ chapter }) => chapter.part > 0);
const filesAt = (stop) => tanglePart(bookAt(book, stop), stop.chapter.part);

function adviceFor(files) {
  const own = new Map(files.map(({ path, text }) => [path, typedOf(text)]));
  const situation = { book, route, own, call: "", shown: String, commandsIn: () => [] };
  return advise(findProgress(book, route, own), situation);
}

test("at each step of the parts, follow points at the next chunk", () => {
  expect(stops.length).toBeGreaterThan(40);
  stops.forEach((stop, index) => {
    const { isOnTrack, place } = adviceFor(filesAt(stop));
    expect([isOnTrack, place?.line]).toEqual([true, stops[index + 1]?.line]);
  });
});

test("a patch that is half done is to be finished, not taken back", () => {
  const patches = stops.filter(({ definition }) => definition.signs);
  expect(patches.length).toBeGreaterThan(8);
  for (const stop of patches) {
    const [before, after] = [filesAt(stepBefore(stop.definition)), filesAt(stop)];
    const file = before.find(({ text }, n) => text !== after[n].text);
    const {
      before: old,
      after: fresh,
      stretches,
    } = changeBetween(file, after[before.indexOf(file)]);
    const [first, second] = stretches.filter(({ same }) => !same);
    if (!second) continue;
    const text = [...fresh.slice(0, first.toEnd), ...old.slice(first.fromEnd)].join("\n");
    const { status, place } = adviceFor(
      before.map((one) => (one === file ? { ...file, text } : one)),
    );
    expect([status, place.chapter.path]).toEqual([
      expect.stringContaining("it is begun"),
      stop.chapter.path,
    ]);
  }
});

const SLIPS = {
  typo: (line, n) => [
    line
      .replace(/\S(?=\s*$)|(?<=\S)\w/g, (c, at) => (at % 7 === n % 7 ? "§" : c))
      .replace(/^([^§]*)$/, "$1§"),
  ],
  indent: (line) => [` ${line}`],
  dropped: () => [],
  doubled: (line) => [line, line],
};

test("after a slip, follow points at the chunk that the line is from", () => {
  const slip = fc.record({
    stop: fc.nat(),
    line: fc.nat(),
    kind: fc.constantFrom(...Object.keys(SLIPS)),
  });
  const check = ({ stop: n, line, kind }) => {
    const files = filesAt(stops[n % stops.length]);
    const typed = files.flatMap((file) =>
      file.origins().flatMap((spans, row) => {
        const { text, visit } = mainSpan(spans);
        return visit.definition.chapter.part > 0 && text.trim()
          ? { file, row, from: visit.definition }
          : [];
      }),
    );
    const { file, row, from } = typed[line % typed.length];
    const rows = file.text.split("\n");
    const text = rows.toSpliced(row, 1, ...SLIPS[kind](rows[row], line)).join("\n");
    const { place } = adviceFor(files.map((one) => (one === file ? { ...file, text } : one)));
    const header = from.block.firstLine + from.row;
    const isInside = place.line >= header && place.line <= header + from.code.length;
    expect([place.chapter.path, isInside], `${file.path}:${row + 1}`).toEqual([
      from.chapter.path,
      true,
    ]);
  };
  fc.assert(fc.property(slip, check), seeded(100));
});

test("no part has more than four chunks before something to run", () => {
  for (const chapter of book.chapters.filter(({ part, exercise }) => part > 0 && !exercise)) {
    const marks = chapter.blocks.map((block) => {
      const chunks = book.definitions.filter((definition) => definition.block === block);
      return block.fence?.info.join().match(/^console(,background)?$/)
        ? " "
        : "x".repeat(chunks.length);
    });
    expect(marks.join(""), chapter.path).toMatch(/^(x{0,4} )+$/);
  }
});

test("the README's sample of follow is what it prints", () => {
  const readme = folder(ROOT).read("README.md");
  const box = sandbox().link("docs", `${ROOT}/docs`);
  box.tangle("--through", "docs/part-1-the-contract.md#a-server-with-nothing-in-it");
  // A new line of prose in the chapter does not make the sample untrue.
  const unnumbered = (text) => text.replace(/\.md:\d+/g, ".md");
  expect(unnumbered(readme)).toContain(
    unnumbered(`$ npm run follow\n${box.tangle("follow").stdout}\`\`\``),
  );
});
