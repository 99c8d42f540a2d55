import { chmodSync, cpSync, readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { tangleWithAccident } from "../support/accidents.js";
import { chunk, TWO_PARTS } from "../support/books.js";
import { background } from "../support/process.js";
import { sandbox, TANGLE } from "../support/sandbox.js";

const NAMES = ["a.txt", "sub/b.txt", "c.txt"];
const book = (word, names = NAMES) => ({
  "docs/book.md": names.map((name) => chunk(name, word)).join(""),
});
const contents = (box) => NAMES.map((name) => box.read(name).trim());

/** A folder whose files say "old", and whose book now says "new". */
function outdated() {
  const box = sandbox(book("old"));
  box.tangle();
  return box.write(book("new"));
}

function expectRecovery(box) {
  expect(box.write(book("newest")).tangle()).toMatchObject({ status: 0, stderr: "" });
  expect(contents(box)).toEqual(["newest", "newest", "newest"]);
  expect(readdirSync(box.path(".tangle"))).toEqual([".gitignore", "state.json"]);
}

test("a run that is killed at any step leaves whole files, and the next recovers", () => {
  const states = new Set();
  for (let steps = 0, signal = "SIGKILL"; signal; steps++) {
    const box = outdated();
    ({ signal } = tangleWithAccident(box, { step: steps, kill: true }));
    states.add(contents(box).join());
    expectRecovery(box);
  }
  expect([...states]).toEqual(["old,old,old", "new,old,old", "new,new,old", "new,new,new"]);
});

test("a disk that takes no more changes no file", () => {
  const box = outdated().write({ "docs/more.md": chunk("c.txt", "x".repeat(100_000)) });
  // With the signal ignored, a write past the size limit fails as it does on a full disk.
  const script = `trap '' XFSZ; ulimit -f 8; exec "$0" "$1"`;
  expect(box.run("sh", ["-c", script, process.execPath, TANGLE])).toMatchObject({
    status: 1,
    stderr: "c.txt: cannot write: file too large\n",
  });
  expect(contents(box)).toEqual(["old", "old", "old"]);
  box.remove("docs/more.md");
  expectRecovery(box);
});

test("a read-only folder is a clear error, unless there is nothing to write", () => {
  const box = outdated();
  // Permissions do not bind root, who must run a copy that another user can reach.
  const home = sandbox();
  cpSync(TANGLE, home.path("tangle.cjs"));
  for (const { dir } of [home, box]) chmodSync(dir, 0o755);
  const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
  const tangleReadOnly = () => {
    box.run("chmod", ["-R", "a-w", "."]);
    const result = box.run(process.execPath, [home.path("tangle.cjs")], user);
    box.run("chmod", ["-R", "u+w", "."]);
    return [result.status, result.stderr];
  };
  expect(tangleReadOnly()).toEqual([1, ".tangle: cannot write: permission denied\n"]);
  expect(contents(box)).toEqual(["old", "old", "old"]);
  expectRecovery(box);
  box.remove(".tangle");
  expect(tangleReadOnly()).toEqual([0, ""]);
});

test("a state of version 1 still vouches for the files that it lists", () => {
  const print = "AdCdGcITmkauv7V3eA0SPXOW6XIBvH6tIQouv_gjne4";
  const rows = ["a.txt", "gone.txt"].map((path) => `["${path}","docs/book.md","${print}"]`);
  const box = sandbox({
    ...book("new", ["a.txt"]),
    ".tangle/state.json": `{"version":1,"part":0,"files":[${rows}]}\n`,
    "a.txt": "old\n",
    "gone.txt": "old\n",
  });
  expect(box.tangle()).toMatchObject({ status: 0, stderr: "" });
  expect([box.read("a.txt"), box.exists("gone.txt")]).toEqual(["new\n", false]);
});

describe("a damaged .tangle is rebuilt", () => {
  test.each([
    { ".tangle": "a file" },
    { ".tangle/state.json": '{"version":1,"files":[["a.txt' },
    { ".tangle/state.json": "null" },
    { ".tangle/state.json": '{"version":1,"files":[["../x","docs/book.md","x"]]}' },
    { ".tangle/state.json/inside": "", ".tangle/.gitignore/inside": "" },
    { ".tangle/lock": "junk", ".tangle/staging": "" },
  ])("%j", (damage) => {
    const box = sandbox({ ...book("old"), ...damage });
    expect(box.tangle()).toMatchObject({ status: 0, stderr: "" });
    expectRecovery(box);
  });
});

test("runs at the same time leave one part, whole", async () => {
  const box = sandbox(TWO_PARTS);
  const start = (part) => background(process.execPath, [TANGLE, "--part", part], { cwd: box.dir });
  for (let round = 0; round < 5; round++) {
    const runs = ["1", "2", "1", "2"].map(start);
    const endings = await Promise.all(runs.map(({ closed }) => closed));
    expect(endings, runs.map(({ output }) => output()).join()).toEqual([0, 0, 0, 0]);
    const matches = ["1", "2"].map((part) => box.tangle("check", "--part", part).status);
    expect(matches.sort()).toEqual([0, 1]);
  }
});

// Loaded before the tangler, this lets a whole other run happen just before each named step.
const INTRUDER = `
const fs = require("node:fs");
for (const [name, file, part] of JSON.parse(process.env.INTRUSIONS)) {
  const real = fs[name];
  let isDone = false;
  fs[name] = (path, ...rest) => {
    if (!isDone && String(path).endsWith(file)) {
      isDone = true;
      require("node:child_process").execFileSync(process.execPath, [process.argv[1], "--part", part]);
      console.log("intruded");
    }
    return real(path, ...rest);
  };
}`;

test.each([
  ["removes a file that this one is reading", [["readFileSync", "draft.txt", "2"]]],
  [
    "changes the files, and a third changes them back",
    [
      ["lstatSync", "draft.txt", "2"],
      ["mkdirSync", ".tangle", "1"],
    ],
  ],
])("a run plans again if another %s", (_, intrusions) => {
  const intruder = sandbox({ "intruder.cjs": INTRUDER }).path("intruder.cjs");
  const box = sandbox(TWO_PARTS);
  box.tangle("--part", "1");
  const result = box.run(process.execPath, ["-r", intruder, TANGLE, "--part", "2"], {
    env: { INTRUSIONS: JSON.stringify(intrusions) },
  });
  expect(result).toMatchObject({ status: 0, stderr: "" });
  expect(result.stdout.match(/intruded/g)).toHaveLength(intrusions.length);
  expect(box.tangle("check", "--part", "2")).toMatchObject({ status: 0, stderr: "" });
});

test("a checkout with autocrlf, in a folder with spaces and accents, is up to date", () => {
  const origin = sandbox({ ...TWO_PARTS, "docs/mes notes/été.md": chunk("données/ü.txt", "ß") });
  origin.tangle();
  const home = sandbox();
  home.git("clone", "-q", "-c", "core.autocrlf=true", origin.commit().dir, "mon livre é");
  const inClone = (...args) =>
    home.run(process.execPath, [TANGLE, ...args], { cwd: home.path("mon livre é") });
  expect(home.read("mon livre é/données/ü.txt")).toBe("ß\r\n");
  expect(inClone().stdout).toBe("part 2: 4 files, 0 changed\n");
  for (const command of ["check", "tags", "verify", "weave"])
    expect(inClone(command).status).toBe(0);
  expect(inClone("--part", "1").stdout).toMatch(/3 changed/);
});
