import fc from "fast-check";
import { expect, test } from "vitest";
import { layOut } from "../../tangle/parse/remark.js";
import { scan } from "../../tangle/parse/scanner.js";
import { seeded } from "../support/generate.js";

const PLAIN = [
  ...["```", "```", "```ts", "````", "~~~", "~~~~ a`b", "``` a`b", "```  ", "``` ignore", "``"],
  ...["<<a>>=", "<<b c>>:=", "<<a>>", "<<a>> =", "@", "@", "@ text", "@x"],
  ...["", "", "", " ", "\t", "text", "  text", "    code", "\tcode", "# Title", "===", "---"],
  ...["- item", "-", "1. item", "> quote", ">", "> - deep", "  <<a>>=", "> <<a>>=", "- <<a>>="],
  ...["[label]: url", "[label]:", "'title", "text <!--", "-->", "- <!--", "> <div>", "| a |"],
  ...["<details>", "<summary>A</summary>", "</details>"],
];
const TRICKY = ["  ```", "    ```", "\t```", "> ```", "- ~~~", "<!--", "<div>", " <pre>", "<x-y>"];
const line = fc.oneof(
  { weight: 30, arbitrary: fc.constantFrom(...PLAIN) },
  { weight: 1, arbitrary: fc.constantFrom(...TRICKY) },
);

const asData = ({ blocks, ...rest }) => ({
  blocks: blocks.map(({ firstLine, lines, fence, margins }) => [firstLine, lines, fence, margins]),
  ...rest,
});

test("remark gives the same answer for a chapter that it reads bit by bit", () => {
  const anyLine = fc.constantFrom(...PLAIN, ...TRICKY, "  ```", "  ~~~", "2. item");
  fc.assert(
    fc.property(fc.array(anyLine, { maxLength: 30, size: "max" }), (lines) => {
      const text = lines.join("\n");
      expect(asData(layOut(text, 0, "a.md", 3))).toEqual(asData(layOut(text, 0, "a.md")));
    }),
    seeded(1000),
  );
});

test("wherever the scanner answers, remark gives the same answer", () => {
  let answered = 0;
  fc.assert(
    fc.property(fc.array(line, { maxLength: 20, size: "max" }), (lines) => {
      const text = lines.join("\n");
      const scanned = scan(text, 0);
      if (!scanned) return;
      answered++;
      expect(asData(scanned)).toEqual(asData(layOut(text, 0, "a.md")));
    }),
    seeded(3000),
  );
  expect(answered).toBeGreaterThan(2000);
});
