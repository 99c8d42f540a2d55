import { expect, test } from "vitest";
import * as library from "../../tangle/index.js";
import { chunk, TWO_PARTS } from "../support/books.js";
import { sandbox } from "../support/sandbox.js";

test("it exports what it has promised, and no more", () => {
  expect(Object.keys(library).sort()).toEqual(["TangleError", "tangle"]);
});

test("it gives a part's files, and writes nothing", async () => {
  const box = sandbox(TWO_PARTS);
  const { part, files } = await library.tangle({ cwd: box.dir, part: 1 });
  expect([part, files.map(({ path }) => path)]).toEqual([
    1,
    ["shared.txt", "app.txt", "old/draft.txt"],
  ]);
  expect(files[1]).toEqual({ path: "app.txt", text: "start\n  hello\nend\n", executable: false });
  expect(box.snapshot()).toEqual(TWO_PARTS);
});

test("a fault carries its position, and a wrong part is refused", async () => {
  const cwd = sandbox({ "a.md": chunk("a", "<<b c>>") }).dir;
  const error = await library.tangle({ cwd, paths: ["a.md"] }).catch((caught) => caught);
  expect(error).toBeInstanceOf(library.TangleError);
  expect(error.faults[0].at).toEqual({ file: "a.md", line: 3, column: 1 });
  await expect(library.tangle({ cwd, paths: ["a.md"], part: -1 })).rejects.toThrow("no part -1");
});
