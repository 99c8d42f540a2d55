import { spawn } from "node:child_process";
import { readdirSync, utimesSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { atEveryStep } from "../support/accidents.js";
import { chunk, lines } from "../support/books.js";
import { background } from "../support/process.js";
import { sandbox, TANGLE } from "../support/sandbox.js";

const CHAPTERS = {
  "docs/a.md": chunk("a.txt", "a") + lines("```console", "$ echo new", "old", "```"),
  "docs/b.md": chunk("b.txt", "b"),
};

function edited() {
  const box = sandbox(CHAPTERS);
  box.tangle();
  return box.write({ "a.txt": "edit a\n", "b.txt": "edit b\n" });
}

describe("a save at any moment of a run survives it, and the next tangle", () => {
  test.each([
    [["stitch"], "docs/b.md", `${CHAPTERS["docs/b.md"]}\nSaved.\n`],
    [["stitch"], "a.txt", "saved\n"],
    [["--force"], "b.txt", "saved\n"],
    [["verify", "--update"], "docs/a.md", `${CHAPTERS["docs/a.md"]}\nSaved.\n`],
  ])("%j and %s", (args, file, text) => {
    const steps = atEveryStep(edited, { save: { [file]: text } }, args, (box, result) => {
      if (result.status !== 0)
        expect(result.stderr).toContain(`${file}: it changed during this run`);
      box.tangle();
      expect(box.read(file)).toBe(text);
    });
    expect(steps).toBeGreaterThan(5);
  });

  test("a file that appears where tangle is about to write", () => {
    const steps = atEveryStep(
      () => sandbox(CHAPTERS),
      { save: { "b.txt": "mine\n" } },
      [],
      (box) => {
        expect(box.tangle().status).toBe(1);
        expect(box.read("b.txt")).toBe("mine\n");
      },
    );
    expect(steps).toBeGreaterThan(5);
  });
});

test("a killed stitch leaves nothing among the chapters, and can be undone", () => {
  const steps = atEveryStep(edited, { kill: true }, ["stitch"], (box) => {
    expect(readdirSync(box.path("docs"))).toEqual(["a.md", "b.md"]);
    box.tangle("undo");
    expect(box.tangle().status).toBe(1);
    expect(box.snapshot()).toMatchObject({ ...CHAPTERS, "a.txt": "edit a\n", "b.txt": "edit b\n" });
  });
  expect(steps).toBeGreaterThan(10);
});

describe("a lock", () => {
  const outdated = () =>
    edited().write({ "a.txt": "a\n", "b.txt": "b\n", "docs/c.md": chunk("c", "c") });
  const sleeper = () => {
    const child = spawn("sleep", ["600"]);
    onTestFinished(() => void child.kill());
    return child;
  };

  test("with the run's own number, as after a kill in a container, is taken over", () => {
    const script = 'printf $$ > .tangle/lock; exec "$0" "$1"';
    expect(outdated().run("sh", ["-c", script, process.execPath, TANGLE]).status).toBe(0);
  });

  test.runIf(process.platform === "linux")("older than its number's process is too", () => {
    const box = outdated().write({ ".tangle/lock": `${sleeper().pid}` });
    utimesSync(box.path(".tangle/lock"), 1000, 1000);
    expect(box.tangle().status).toBe(0);
  });

  test("of a run that is alive is waited for", async () => {
    const holder = sleeper();
    const box = outdated().write({ ".tangle/lock": `${holder.pid}` });
    const run = background(process.execPath, [TANGLE], { cwd: box.dir });
    await new Promise((resume) => setTimeout(resume, 1000));
    expect(box.exists("c")).toBe(false);
    holder.kill();
    expect([await run.closed, box.exists("c")]).toEqual([0, true]);
  });
});
