import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { chunk, inPart } from "../support/books.js";
import { holdPort } from "../support/http.js";
import { background, until } from "../support/process.js";
import { sandbox, TANGLE } from "../support/sandbox.js";
import { chaptersOf, faultsIn, fence, server, transcript, verify } from "../support/verify.js";

const httpServer = (port) =>
  chunk(
    "server.cjs",
    'require("http").createServer((_, response) => response.end("hello\\n"))',
    `  .listen(${port}, "127.0.0.1", () => console.log("on ${port}"));`,
  );

function isAlive(pid) {
  const state = sandbox().run("sh", ["-c", `cat /proc/${pid}/stat || ps -o stat= -p ${pid}`]);
  return state.stdout !== "" && !/(^|\) )Z/.test(state.stdout);
}

test("each part runs against its own files, and a shared chapter against the last", () => {
  const files = {
    "docs/book.yml": "verify: [test -f a.txt]\n",
    "docs/1.md": inPart(1, chunk("a.txt", "one"), transcript("$ cat a.txt; touch litter", "one")),
    "docs/2.md": inPart(2, chunk("a.txt>>:=", "two"), transcript("$ ls", "a.txt", "docs")),
    "docs/end.md": transcript("$ cat a.txt", "two") + fence("console ignore", "$ false"),
  };
  const { status, stdout, box } = verify(files);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^part 1\n.*\n {2}docs\/1.md:10: `cat a.txt; touch litter`\npart 2\n/);
  expect(stdout).toMatch(/\n5 commands run, 0 failed, 1 block ignored\n$/);
  expect(box.snapshot()).toEqual(files);
  expect(verify(files, "--part", "1").stdout).toMatch(/2 commands run/);
});

test("uncommitted edits count, and ignored files do not", () => {
  const box = sandbox({ "docs/a.md": chunk("a.txt", "one"), ".gitignore": "built\n" }).commit();
  const shown = transcript("$ cat a.txt new", "two", "new", "$ test -e built; echo $?", "1");
  box.write({ "docs/a.md": chunk("a.txt", "two") + shown, new: "new\n", built: "" });
  expect(box.tangle("verify")).toMatchObject({ status: 0, stderr: "" });
});

test("a mismatch gives chapter, line and a diff, and one run lists them all", () => {
  const { status, stderr } = verify(transcript("$ echo one", "uno", "$ echo two >&2", "dos"));
  expect(status).toBe(1);
  expect(stderr).toMatch(/^docs\/a.md:2: `echo one` printed.*\n-uno\n\+one\ndocs\/a.md:4: /s);
  expect(stderr).toContain("-dos\n+two");
});

test("what counts as the same output", () => {
  const passing = {
    "any lines": ["$ seq 5", "1", "...", "4", "...", "5"],
    "a failure that is shown": ["$ echo no; exit 3", "no", "$ echo $?", "3"],
    "the shell's state": ["$ A=1; cd docs", "$ echo $A; ls *.yml", "1", "book.yml"],
    "empty input": ["$ cat", "$ echo \\", "  next", "next"],
    "what varies": ["$ echo 12:30 UTC", "09:15 UTC"],
  };
  const failing = {
    "a wrong line after dots": ["$ seq 5", "...", "6"],
    "a failure under dots": ["$ no-such-command", "..."],
    "output that is not shown": ["$ seq 2", "1"],
    "what stands beside what varies": ["$ echo 12:30 UTC", "09:15 JST"],
  };
  const settings = { "docs/book.yml": "vary: ['\\d\\d:\\d\\d']\n" };
  const { status, stderr } = verify({ ...chaptersOf({ ...passing, ...failing }), ...settings });
  expect([status, Object.keys(faultsIn(stderr)).sort()]).toEqual([1, Object.keys(failing).sort()]);
});

test("output with no command is a fault", () => {
  const { status, stderr } = verify(chaptersOf({ a: ["hello"], b: ["# apt update"] }));
  expect([status, Object.keys(faultsIn(stderr))]).toEqual([1, ["a", "b"]]);
});

test("--update rewrites only the outputs that differ", () => {
  const chapter = (word) =>
    transcript("$ echo 12:30", "09:15", "$ echo 12:30; seq 3; echo new", "09:15", "...", word)
      .replace(/^/gm, "> ")
      .replaceAll("\n", "\r\n");
  const files = { "docs/a.md": chapter("news"), "docs/book.yml": "vary: ['\\d\\d:\\d\\d']\n" };
  const { status, stdout, box } = verify(files, "--update");
  expect(status).toBe(0);
  expect(stdout).toContain("updated docs/a.md:4\n");
  expect(box.read("docs/a.md")).toBe(chapter("new"));
});

test("a failing check is reported at its place in the chapter", () => {
  const { status, stderr } = verify({
    "docs/book.yml": "verify: [node a.cjs]\n",
    "docs/a.md": chunk("a.cjs", "{", "  <<a slip>>", "}") + chunk("a slip", "missing();"),
  });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^docs\/book.yml:1.*`node a.cjs` exited with status 1/);
  expect(stderr).toContain("(docs/a.md:10:1)");
});

describe("servers", () => {
  test("one runs while its port is taken, and is stopped at the next", async () => {
    const port = await holdPort();
    const visit =
      server("$ node server.cjs", `on ${port}`) +
      transcript(`$ curl -s 127.0.0.1:${port}`, "hello");
    const files = { "docs/a.md": httpServer(port) + visit + visit };
    expect(verify({ ...files, "docs/book.yml": `ports: [${port}]\n` }).stderr).toBe("");
    expect(verify(files).stderr).toMatch(/never got ready: it exited with status 1.*EADDRINUSE/s);
  });

  test.each([
    [server("$ echo starting; sleep 600", "ready"), /a.md:2: .*never got ready.*limit of 1 s/],
    [transcript("$ sleep 600"), /a.md:2: `sleep 600` reached the time limit of 1 s/],
    [
      server("$ echo $$ > pid; echo ready; sleep 600", "ready") +
        transcript("$ kill -9 $(cat pid); sleep 0.3"),
      /a.md:2: the server was killed by SIGKILL while it was needed/,
    ],
  ])("trouble is a clear failure: %#", (chapter, message) => {
    const { status, stderr } = verify({ "docs/a.md": chapter, "docs/book.yml": "timeout: 1\n" });
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  });

  test("what a command leaves running is stopped, even if it ignores SIGTERM", () => {
    const notes = sandbox();
    verify(transcript(`$ trap '' TERM; sleep 600 & echo $! > ${notes.path("pid")}`));
    expect(isAlive(Number(notes.read("pid")))).toBe(false);
  });

  test("Ctrl-C leaves no process and no folder", async () => {
    const [notes, temp] = [sandbox(), sandbox()];
    const sleeper = (name) => `$ sleep 600 & echo $! > ${notes.path(name)}; echo ready; wait`;
    const box = sandbox({ "docs/a.md": server(sleeper("a"), "ready") + transcript(sleeper("b")) });
    const options = { cwd: box.dir, env: { TMPDIR: temp.dir } };
    const running = background(process.execPath, [TANGLE, "verify"], options);
    await until(() => notes.exists("b") && notes.read("b") !== "");
    const pids = [Number(notes.read("a")), Number(notes.read("b"))];
    expect(pids.map(isAlive)).toEqual([true, true]);
    expect(await running.stop("SIGINT")).toBe(130);
    await until(() => !pids.some(isAlive));
    expect(readdirSync(temp.dir)).toEqual([]);
  });
});
