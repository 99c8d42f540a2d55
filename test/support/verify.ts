import { readdirSync } from "node:fs";
import { expect } from "vitest";
import { lines } from "./books.js";
import { sandbox, TANGLE } from "./sandbox.js";

export const fence = (info, ...rows) => lines(`\`\`\`${info}`, ...rows, "```", "");
export const transcript = (...rows) => fence("console", ...rows);
export const server = (...rows) => fence("console background", ...rows);

/** Verifies a folder, and shows that no scratch folder was left behind. */
export function verifyIn(box, args = [], env = {}) {
  const temp = sandbox();
  const options = { env: { TMPDIR: temp.dir, ...env }, input: "typed by the author\n" };
  const result = box.run(process.execPath, [TANGLE, "verify", ...args], options);
  expect(readdirSync(temp.dir)).toEqual([]);
  return { ...result, box };
}

export function verify(files, ...args) {
  return verifyIn(sandbox(typeof files === "string" ? { "docs/a.md": files } : files), args);
}

/** A chapter for each case, so that one process tries them all. A list is one transcript. */
export function chaptersOf(cases) {
  return Object.fromEntries(
    Object.entries(cases).map(([name, rows]) => [
      `docs/${name}.md`,
      Array.isArray(rows) ? transcript(...rows) : rows,
    ]),
  );
}

/** The first line of each fault, by the name of its case. */
export function faultsIn(stderr) {
  const found = stderr.matchAll(/^docs\/(.*?)\.md:(\d+: .*)/gm);
  return Object.fromEntries([...found].map(([, name, message]) => [name, message]));
}
