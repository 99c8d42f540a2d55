import { availableParallelism } from "node:os";
import { delimiter } from "node:path";
import { describe, expect, test } from "vitest";
import { chunk, inPart, lines } from "../support/books.js";
import { sandbox } from "../support/sandbox.js";
import { fence, server, transcript, verify, verifyIn } from "../support/verify.js";

const PASSES = { status: 0, stderr: "" };
const eachPart = (text) =>
  Object.fromEntries([1, 2].map((part) => [`docs/${part}.md`, inPart(part, text(part))]));

describe("setup", () => {
  test("gives each part its own version of a package, and none of the author's", () => {
    const version = (folder, number) => ({
      [`${folder}/package.json`]: `{ "name": "dep", "version": "${number}.0.0" }`,
      [`${folder}/index.js`]: `module.exports = "v${number}";`,
    });
    const box = sandbox({
      ...version("vendor/1", 1),
      ...version("vendor/2", 2),
      ...version("node_modules/dep", 3),
      "node_modules/other/index.js": "",
      "docs/book.yml": lines(
        "setup: [npm install --offline --no-audit --no-fund]",
        "verify: [test -e node_modules/dep, test ! -e node_modules/other, '! command -v tool']",
      ),
      ...eachPart(
        (part) =>
          chunk("package.json>>:=", `{ "dependencies": { "dep": "file:vendor/${part}" } }`) +
          transcript(`$ node -p 'require("dep")'`, `v${part}`),
      ),
    }).link("node_modules/.bin/tool", process.execPath);
    const PATH = box.path("node_modules/.bin") + delimiter + process.env.PATH;
    expect(verifyIn(box, [], { PATH })).toMatchObject(PASSES);
  });

  test("that fails is the end of its part", () => {
    const files = { "docs/book.yml": "verify: [pwd]\nsetup: [exit 4]\n", "docs/a.md": "# A\n" };
    const { stdout, stderr } = verify(files);
    expect(stderr).toMatch(/^docs\/book.yml:2.*`exit 4` exited with status 4\n$/);
    expect(stdout).toContain("1 command run, 1 failed");
  });
});

test("ports are not swapped in a copy or a lock file", () => {
  const shown = ["a.txt", "docs/source.txt", "yarn.lock", "other.txt"].map(
    (path) => `$ grep -c '80''80' ${path}`,
  );
  const files = {
    "docs/book.yml": "ports: [8080]\n",
    "docs/a.md":
      lines("---", "copy: { a.txt: source.txt }", "---") +
      transcript(shown[0], "1", shown[1], "1", shown[2], "1", shown[3], "0"),
    "docs/source.txt": "sha512-a8080b\n",
    "yarn.lock": "sha512-a8080b\n",
    "other.txt": "8080\n",
  };
  expect(verify(files)).toMatchObject(PASSES);
});

describe("the scratch folder", () => {
  test("has a submodule's files, or the cause is given", () => {
    const inner = sandbox({
      "b.md": transcript("$ cat docs/more/data; ls docs/more", "inner", "b.md", "data"),
      data: "inner\n",
      ".gitignore": "built\n",
    }).commit();
    const box = sandbox({ "docs/a.md": "# A\n" }).commit();
    box.git("-c", "protocol.file.allow=always", "submodule", "add", inner.dir, "docs/more");
    box.commit().write({ "docs/more/built": "" });
    expect(verifyIn(box)).toMatchObject({ ...PASSES, stdout: expect.stringMatching(/1 command/) });
    expect(verifyIn(box.clone())).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^docs\/more: this submodule is not checked out; run git sub/),
    });
  });

  test("has linked folders, and a chapter's is not written through", () => {
    const outside = sandbox({
      "book/a.md": transcript("$ cat docs/data assets/x near/y; touch docs/litter", "d", "x", "y"),
      "book/data": "d\n",
      "assets/x": "x\n",
    });
    const box = sandbox({ "real/y": "y\n" })
      .link("docs", outside.path("book"))
      .link("assets", outside.path("assets"))
      .link("near", "real");
    expect(verifyIn(box)).toMatchObject(PASSES);
    expect(verifyIn(box.commit())).toMatchObject(PASSES);
    expect(outside.exists("book/litter")).toBe(false);
  });
});

describe.skipIf(availableParallelism() < 2)("parts", () => {
  const waitFor = (path) => `until [ -e ${path} ]; do sleep 0.01; done`;

  test("run side by side, and are shown in order", () => {
    const meeting = sandbox();
    const { stdout } = verify(
      eachPart((part) =>
        part === 1
          ? transcript(`$ ${waitFor(meeting.path("second"))}`, "$ true")
          : transcript("$ true", `$ touch ${meeting.path("second")}`),
      ),
    );
    expect(stdout.replace(/: `.*/g, "")).toBe(
      lines(
        ...[1, 2].flatMap((n) => [`part ${n}`, `  docs/${n}.md:5`, `  docs/${n}.md:6`]),
        "4 commands run, 0 failed, 0 blocks ignored",
      ),
    );
  });

  test("take turns with a server whose port is not swapped", () => {
    const port = sandbox().path("port");
    const holder = `$ mkdir ${port} && trap 'rmdir ${port}' EXIT && echo ready && sleep 600`;
    const result = verify(eachPart(() => server(holder, "ready") + transcript("$ sleep 0.1")));
    expect(result).toMatchObject(PASSES);
    expect(result.stdout).not.toContain("passed alone");
  });

  test("that get in each other's way pass alone", () => {
    const { path } = sandbox();
    const result = verify(
      eachPart((part) =>
        part === 1
          ? transcript(`$ touch ${path("held")}; ${waitFor(path("met"))}; rm ${path("held")}`)
          : transcript(
              `$ [ -e ${path("met")} ] || ${waitFor(path("held"))}`,
              `$ [ -e ${path("held")} ] && echo taken; touch ${path("met")}`,
            ),
      ),
    );
    expect(result).toMatchObject(PASSES);
    expect(result.stdout).toMatch(/passed alone\n3 commands run, 0 failed/);
  });
});

describe("a fence that looks like a transcript", () => {
  const LANGUAGES = ["shell-session", "shellsession", "sh"];
  const chapter =
    LANGUAGES.map((name) => fence(name, "$ echo real", "WRONG")).join("") +
    fence("sh", "echo a script") +
    fence("sh ignore", "$ false") +
    fence("sh", "<<a.txt>>=", "$ a chunk");

  test.each([
    [fence("shell-session", "% echo a", "WRONG"), 'start each command with "$ "'],
    [fence("zsh", "me@mac app % echo a", "WRONG"), 'start each command with "$ "'],
    [fence("sh", "  $ echo a", "  WRONG"), "in column one"],
    [fence("bash", "app$ echo a", "WRONG"), "add bash to transcripts:"],
    [transcript("$ cat <<END", "<<x>>=", "END"), "its commands are not run"],
  ])("says what keeps it from running: %j", (text, remedy) => {
    const scripts = fence("bash", "echo $ 5") + fence("matlab", "% a comment");
    const { stdout, stderr } = verify({
      "docs/a.md": text + scripts,
      "docs/book.yml": "transcripts: [console, sh]\n",
    });
    expect(stdout).toContain("0 commands run, 0 failed, 1 block ignored");
    expect(stderr.trim().split("\n")).toEqual([expect.stringContaining(remedy)]);
  });

  test("is warned of and counted", () => {
    const { status, stdout, stderr, box } = verify(chapter);
    expect([status, stdout]).toEqual([0, "the book\n0 commands run, 0 failed, 4 blocks ignored\n"]);
    const warned = [...stderr.matchAll(/warning: .* is not run; .*add (\S+) to transcripts/g)];
    expect(warned.map(([, language]) => language)).toEqual(LANGUAGES);
    expect(box.tangle().stderr).toBe(stderr);
  });

  test("runs once transcripts names its language", () => {
    const files = { "docs/a.md": chapter, "docs/book.yml": `transcripts: [${LANGUAGES}]\n` };
    const { stdout, stderr } = verify(files);
    expect(stdout).toContain("3 commands run, 3 failed, 1 block ignored");
    expect(stderr).not.toContain("warning");
  });
});
