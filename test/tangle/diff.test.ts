import fc from "fast-check";
import { expect, test } from "vitest";
import { commonItems, compareLists } from "../../tangle/base/diff.js";
import { seeded } from "../support/generate.js";

const list = fc.array(fc.constantFrom("a", "b", "c", "d", ""), { maxLength: 12 });

test("the stretches cover both lists, and are the same where they say so", () => {
  fc.assert(
    fc.property(list, list, (before, after) => {
      const stretches = compareLists(before, after);
      expect(stretches.flatMap(({ from, fromEnd }) => before.slice(from, fromEnd))).toEqual(before);
      expect(
        stretches.flatMap(({ same, from, fromEnd, to, toEnd }) =>
          same ? before.slice(from, fromEnd) : after.slice(to, toEnd),
        ),
      ).toEqual(after);
    }),
    seeded(300),
  );
});

test.each([
  ["unique", (n) => `line ${n}`],
  ["repeated", (n) => `line ${n % 5}`],
])("%s items are found among more changes than one search allows", (_, item) => {
  const before = Array.from({ length: 5000 }, (_, n) => [item(n), "x"]).flat();
  const after = ["x", ...before.map((text) => (text === "x" ? "y" : text)), "x"];
  const kept = commonItems([...before, "y"], after).filter(([from]) => from % 2 === 0);
  expect(kept.slice(0, 5000)).toEqual(Array.from({ length: 5000 }, (_, n) => [2 * n, 2 * n + 1]));
});
