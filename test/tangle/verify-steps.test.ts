import { describe, expect, test } from "vitest";
import { chunk, inPart, lines } from "../support/books.js";
import { sandbox } from "../support/sandbox.js";

const shows = (...rows) => lines("```console", ...rows, "```");

test("with steps, each transcript meets the book as read so far, in one shell", () => {
  const box = sandbox({
    "docs/book.yml": "steps: true\nverify: [grep -q last a.txt]\n",
    "docs/1.md": inPart(
      1,
      shows("$ KEPT=yes; ls", "docs"),
      chunk("a.txt", "first", "<<the rest>>") + chunk("draft.txt", "d"),
      shows("$ cat a.txt", "first"),
      chunk("a.txt>>~=", "-first", "+second") + chunk("draft.txt>>:="),
      shows("$ echo $KEPT; cat *.txt", "yes", "second"),
      chunk("the rest", "last"),
    ),
    "docs/end.md": shows("$ cat a.txt", "second", "last"),
  });
  expect(box.tangle("verify")).toMatchObject({ status: 0, stderr: "" });
  expect(box.write({ "docs/book.yml": "" }).tangle("verify").stdout).toContain("3 failed");
});

describe("an exercise", () => {
  const exercise = (...text) => lines("---", "part: 1", "exercise: shout", "---") + text.join("");
  const [CHECK, SOLUTION] = [
    shows("$ sh a.sh", "HELLO"),
    chunk("a.sh>>~=", "-echo hello", "+echo HELLO"),
  ];
  const book = (text, more) =>
    sandbox({
      "docs/book.yml": "steps: true\nverify: [sh -n a.sh]\n",
      "docs/1.md": inPart(1, chunk("a.sh", "echo hello")),
      "docs/2.md": inPart(2, chunk("a.sh", "echo later")),
      "docs/shout.md": text,
      ...more,
    });

  test("is verified on its whole solution, and must fail without it", () => {
    const { status, stdout } = book(exercise(CHECK, SOLUTION)).tangle("verify");
    expect(stdout).toMatch(/exercise shout\n.*`sh a.sh`\n.*`sh -n a.sh`\n {2}again, without/);
    expect(status).toBe(0);
    expect(book(exercise(shows("$ sh a.sh", "hello"))).tangle("verify").status).toBe(0);
  });

  test.each([
    [
      exercise(shows("$ sh a.sh", "..."), SOLUTION),
      /^docs\/shout.md:3:1: .*passes without its solution/,
    ],
    [exercise(SOLUTION), /passes without its solution/],
    [
      exercise(CHECK, chunk("a.sh", "echo more")),
      /^docs\/shout.md:6: in exercise shout, `sh a.sh` printed/,
    ],
    [
      exercise(shows("$ tail -1 a.sh", "("), chunk("a.sh", "(")),
      /in exercise shout, `sh -n a.sh` exited/,
    ],
  ])("fails verify: %#", (text, message) => {
    const result = book(text).tangle("verify", "--exercise", "shout");
    expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });

  test("is not solved by a solution that the author has on disk", () => {
    const box = book(exercise(shows("$ cat new.txt", "new"), chunk("new.txt", "new")));
    box.tangle("--exercise", "shout");
    expect(box.tangle("verify").status).toBe(0);
  });

  test("follow passes any solution that behaves, and leaves the reader's files alone", () => {
    const check = shows("$ sh a.sh; rm a.sh", "HELLO");
    const box = book(exercise(check, SOLUTION), {
      "a.sh": "echo hello\n",
      ".gitignore": "a.sh\n",
    }).commit();
    expect(box.tangle("follow", "--exercise", "shout")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("-HELLO\n+hello"),
      stdout: expect.stringMatching(/\nNext: see the task in docs\/shout.md.*\n$/),
    });
    const before = box
      .write({ "a.sh": ". ./mine.sh\n", "mine.sh": "echo hello | tr a-z A-Z\n" })
      .snapshot();
    expect(box.tangle("follow", "--exercise", "shout").status).toBe(0);
    expect(box.snapshot()).toEqual(before);
  });

  test("with no transcript cannot pass", () => {
    expect(book(exercise(SOLUTION)).tangle("follow", "--exercise", "shout").stderr).toContain(
      "no transcript",
    );
  });
});
