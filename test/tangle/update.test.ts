import { readlinkSync, unlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { isFromPartTag } from "../../tangle/git/signature.js";
import { chunk, inPart, lines } from "../support/books.js";
import { folder, ROOT, sandbox, succeed } from "../support/sandbox.js";

const APP = ["first", "2", "3", "4", "5", "6", "last"];

// The command that the page for authors gives.
const [PUBLISH] = /(?<=^\$ )git push .*/m.exec(
  folder(ROOT).read("docs/reference/your-own-book.md"),
);

/** An author, and a reader who cloned from the bare repository between them. */
function published(...checkout) {
  const author = sandbox({
    "docs/book.yml": "title: A book\n",
    "docs/1.md": inPart(1, "Teh start.\n", chunk("app.txt", ...APP)),
    "docs/2.md": inPart(2, chunk("next.txt", "next")),
  });
  const remote = sandbox();
  remote.git("init", "-q", "--bare", "-b", "main");
  author.commit().git("remote", "add", "origin", remote.dir);
  const publish = () => {
    expect(author.commit().tangle("tags").status).toBe(0);
    succeed(author, PUBLISH);
  };
  const correct = (from, to) => {
    author.edit("docs/1.md", from, to);
    publish();
  };
  publish();
  const reader = remote.clone();
  if (checkout.length > 0) reader.git("checkout", "-q", ...checkout);
  return { author, remote, reader, publish, correct };
}

const tagIds = (box) => box.git("show-ref", "--tags");

function update(reader, ...args) {
  const result = reader.tangle("update", ...args);
  expect(result).toMatchObject({ status: 0, stderr: "" });
  return result.stdout;
}

test.each([
  ["on a branch", ["-b", "mine", "part-1"]],
  ["detached", ["part-1"]],
])("%s, typing of every kind outlasts one correction after another", (_, checkout) => {
  const { author, reader, correct } = published(...checkout);
  reader.write({ "committed.txt": "mine\n" }).commit();
  reader.edit("app.txt", "last", "staged").git("add", "app.txt");
  reader.edit("app.txt", "staged", "unstaged").write({ "next.txt": "untracked\n" });

  let line = "first";
  for (const better of ["second", "third", "first"]) {
    correct(line, better);
    line = better;
    expect(update(reader)).toContain("updated app.txt\nupdated docs/1.md\n");
    const ends = (text) => [text.split("\n")[0], text.trim().split("\n").at(-1)];
    expect(ends(reader.git("show", "HEAD:app.txt"))).toEqual([better, "last"]);
    expect(ends(reader.git("show", ":app.txt"))).toEqual([better, "staged"]);
    expect(ends(reader.read("app.txt"))).toEqual([better, "unstaged"]);
  }
  expect(reader.git("status", "--porcelain")).toBe("MM app.txt\n?? next.txt");
  expect(reader.git("diff", "--name-only", "part-1", "HEAD")).toBe("committed.txt");
  expect(reader.read("docs/book.yml")).toBe("title: A book\npart: 1\n");
  expect(isFromPartTag(reader.dir)).toBe(true);
  expect(tagIds(reader)).toBe(tagIds(author));
  expect(reader.git("rev-parse", "main")).toBe(author.git("rev-parse", "main"));
  expect(update(reader)).toBe("up to date with origin/main: 0 files changed\n");
});

test("with no commits of their own, the reader lands on the new tag, published or not", () => {
  const { author, remote } = published();
  const reader = remote.clone("--single-branch", "--branch", "part-1");
  author.edit("docs/1.md", "Teh", "The").commit().git("push", "-q", "origin", "main");
  update(reader.edit("app.txt", "last", "mine"));
  expect(reader.git("describe", "--tags")).toBe("part-1");
  expect(reader.read("docs/1.md")).toContain("The start");
  expect(reader.git("diff", "--name-only")).toBe("app.txt");
});

test("on main it pulls, or only moves the tags after a pull", () => {
  const { author, reader, correct } = published();
  reader.edit("docs/2.md", "\nnext\n", "\nmine\n");
  correct("Teh", "The");
  reader.git("pull", "-q", "--ff-only");
  expect(update(reader)).toMatch(/^part-0 moved\n[\s\S]* 0 files changed/);
  correct("start", "beginning");
  expect(update(reader)).toContain("updated docs/1.md");
  expect(reader.git("rev-parse", "HEAD")).toBe(author.git("rev-parse", "HEAD"));
  expect(tagIds(reader)).toBe(tagIds(author));
  expect(reader.git("diff", "--name-only")).toBe("docs/2.md");
});

test("a conflict changes nothing, and its steps lead on", () => {
  const { author, reader, correct } = published("-b", "mine", "part-1");
  reader.edit("app.txt", "first", "mine").write({ "new.txt": "mine\n" });
  author.write({ "new.txt": "theirs\n" });
  correct("first", "better");
  const look = () => [reader.snapshot(), reader.git("status", "--porcelain=2", "--branch")];
  const before = look();
  const { status, stderr } = reader.tangle("update");
  expect(status).toBe(1);
  expect(stderr).toMatch(/^app\.txt: .*conflict.*\nnew\.txt: .*conflict/);
  expect(look()).toEqual(before);

  const [, commit] = /git merge (\w+)\n/.exec(stderr);
  expect(() => reader.commit().git("merge", commit)).toThrow();
  expect(reader.read("app.txt")).toMatch(/<<<<<<< HEAD\nmine\n=======\nbetter\n/);
  expect(reader.tangle("update").stderr).toContain("a merge is under way");
  reader.write({ "app.txt": lines("settled", ...APP.slice(1)), "new.txt": "both\n" }).commit();
  correct("last", "end");
  update(reader);
  expect(reader.read("app.txt")).toBe(lines("settled", ...APP.slice(1, -1), "end"));
});

test("an ignored file that the correction would replace is a conflict too", () => {
  const { author, reader, publish } = published("part-1");
  reader.write({ ".git/info/exclude": ".env\n", ".env": "mine\n" });
  author.write({ ".env": "theirs\n" });
  publish();
  expect(reader.tangle("update").stderr).toMatch(/^\.env: .*conflict[\s\S]*git ignores/);
  expect(reader.read(".env")).toBe("mine\n");
});

test.each([
  ["notes", "notes/a", "notes"],
  ["notes", "notes/deep/a", "notes"],
  ["notes/deep/a", "notes", "notes"],
  ["notes/a", "notes", ""],
])("the reader's %s is not cleared away for the book's %s (ignoring %j)", (mine, theirs, rule) => {
  const { author, reader, publish } = published("part-1");
  reader.write({ ".git/info/exclude": `${rule}\n`, [mine]: "mine\n" });
  author.write({ [theirs]: "theirs\n" });
  publish();
  const stderr = expect.stringMatching(/^notes: .*move it away/);
  expect(reader.tangle("update")).toMatchObject({ status: 1, stderr });
  expect(reader.read(mine)).toBe("mine\n");
  reader.remove("notes");
  update(reader);
  expect(reader.read(theirs)).toBe("theirs\n");
});

test("an ignored link that leads nowhere stays, and the book's own file may become a folder", () => {
  const { author, reader, publish } = published();
  author.write({ notes: "a file\n" });
  publish();
  update(reader);
  author.remove("notes");
  author.write({ "notes/a": "in a folder\n", ".env": "theirs\n" });
  publish();
  reader.write({ ".git/info/exclude": ".env\n" }).link(".env", "../elsewhere");
  expect(reader.tangle("update").stderr).toMatch(/^\.env\S*: .*conflict/);
  expect(readlinkSync(reader.path(".env"))).toBe("../elsewhere");
  unlinkSync(reader.path(".env"));
  update(reader);
  expect(reader.read("notes/a")).toBe("in a folder\n");
});

test.each(["part-0", "part-1"])("a reader who amended %s is told how to go on", (tag) => {
  const { reader, correct } = published("-b", "mine", tag);
  reader.write({ "mine.txt": "mine\n" }).git("add", "-A");
  reader.git("commit", "-q", "--amend", "--no-edit");
  correct("first", "better");
  reader.git("fetch", "-q", "--tags", "--force");
  const { status, stderr } = reader.tangle("update");
  expect(status).toBe(1);
  succeed(reader, /git reset --soft \w+/.exec(stderr)[0]);
  update(reader.commit());
  expect(reader.git("diff", "--name-only", tag)).toBe("mine.txt");
});

test("a book that has moved to another folder says so", () => {
  const { author, reader } = published("part-1");
  author.git("mv", "docs", "book");
  author.commit().git("push", "-q", "origin", "main");
  expect(reader.tangle("update").stderr).toMatch(/corrected book has no chapters in docs.*moved/);
});

test("a part that has left the book loses its published tag, and its reader is told", () => {
  const { author, remote, reader, publish } = published("part-2");
  author.remove("docs/2.md");
  publish();
  expect(remote.git("tag")).toBe("part-0\npart-1");
  expect(reader.tangle("update").stderr).toContain("origin/main has no part 2 any more");
});

test("with no remote, --from names the book's branch", () => {
  const { author, correct } = published();
  author.git("branch", "mine", "part-1");
  correct("Teh", "The");
  author.git("remote", "remove", "origin");
  author.git("checkout", "-q", "mine");
  expect(author.tangle("update").stderr).toContain("--from");
  expect(update(author, "--from", "main")).toContain("updated docs/1.md");
});
