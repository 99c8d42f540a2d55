import { expect, test } from "vitest";
import { holdPort, request } from "../support/http.js";
import { background, SERVING, until } from "../support/process.js";
import { copyOfProject } from "../support/sandbox.js";

const [PART_1, PART_2] = ["docs/part-1-the-contract.md", "docs/part-2-tell-the-time.md"];

test("a wrong status, message or zone fails, and nothing else, while 8080 is taken", async () => {
  await holdPort(8080);
  const box = copyOfProject()
    .edit(PART_2, '+0900 JST"}\n$', '+0900 KST"}\n$')
    .edit(PART_2, "\n404\n", "\n400\n")
    .edit(PART_2, '+0000 UTC"}\n```', '+0100 UTC"}\n```');
  box.remove("docs/exercises");
  const { status, stdout, stderr } = box.tangle("verify", "--part", "2");
  expect(status).toBe(1);
  expect(stdout).toMatch(/ 3 failed/);
  expect(stderr.match(/^docs\/part-2-tell-the-time.md:\d+: /gm)).toHaveLength(3);
  expect(stderr).toMatch(/KST.*\+0100.*-400\n\+404/s);

  box.edit(PART_1, 'getTime is not yet implemented"', 'getTime has not been written"');
  expect(box.tangle("verify", "--part", "1").stderr).toMatch(/^-.*not been written/m);
});

test("a slip in a chunk that only Part 1 uses fails, at its line", () => {
  const box = copyOfProject();
  box.remove("docs/exercises");
  const header = "<<src/configure.ts>>=\n";
  box.edit(PART_1, header, `${header}export const slip: number = "one";\n`);
  const line = box.read(PART_1).split("\n").indexOf(header.trim()) + 2;
  expect(box.tangle("check", "--part", "2").stderr).not.toContain("slip");
  const { status, stderr } = box.tangle("verify", "--part", "1");
  expect(status).toBe(1);
  expect(stderr).toContain(`${PART_1}(${line},14): error TS2322`);
});

test("npm run dev serves each saved chapter", async () => {
  const box = copyOfProject();
  const dev = background("npm", ["run", "dev", "--", "--port", "0"], { cwd: box.dir });
  const ask = async () =>
    request(await dev.next(SERVING), "/timeofday/v1/time", { json: { timezone: "UTC" } });
  expect((await ask()).status).toBe(200);
  box.edit(PART_1, "minLength: 3", "minLength: 4");
  expect((await ask()).body.code).toBe(604);
  await dev.stop("SIGINT");
  await until(() => dev.child.stdout.closed);
});

test("a formatter's new style for the service's own files is stitched back", () => {
  const box = copyOfProject();
  const style = [
    "--indent-style=tab",
    "--line-width=70",
    "--javascript-formatter-quote-style=single",
  ];
  const files = ["src/configure.ts", "src/timeofday", "src/world-clock.ts"];
  expect(box.tangle().status).toBe(0);
  expect(
    box.run("npx", ["--no", "--", "biome", "format", "--write", ...style, ...files]).status,
  ).toBe(0);
  expect(box.tangle("stitch")).toMatchObject({ status: 0, stderr: "" });
  expect(box.tangle("check").status).toBe(0);
  expect(box.read(PART_2)).toContain("from 'moment-timezone';");
});
