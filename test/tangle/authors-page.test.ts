import { expect, test } from "vitest";
import { guessCommands } from "../../tangle/parse/typed-command.js";
import { projectOf } from "../support/books.js";
import { folder, ROOT, sandbox, TANGLE } from "../support/sandbox.js";

const IDENTITY = Object.fromEntries(
  ["AUTHOR", "COMMITTER"].flatMap((role) => [
    [`GIT_${role}_NAME`, "Test"],
    [`GIT_${role}_EMAIL`, "test@example.com"],
  ]),
);

function patternOf(shown) {
  const literal = (line) => `${line.replace(/[^\w ]/g, "\\$&")}\n`;
  return new RegExp(
    `^${shown.map((line) => (line === "..." ? "(.*\n)*" : literal(line))).join("")}$`,
  );
}

test("the page for authors works as written", async () => {
  const page = folder(ROOT).read("docs/reference/your-own-book.md");
  const { book } = await projectOf(page.replaceAll("```console ignore", "```console"));
  const [chapter] = book.chapters;
  // This stands in for the install, which test/external tries for real.
  const box = sandbox({ "package.json": "{}" }).link("node_modules/.bin/tangle", TANGLE);

  for (const block of chapter.blocks) {
    const lead = page.split("\n")[block.firstLine - 4];
    const file = /`(\S+)`:$/.exec(lead)?.[1];
    if (file) box.write({ [file]: `${block.lines.join("\n")}\n` });
    const commands = block.fence.info[0] === "console" ? guessCommands(block.lines) : [];
    for (const [index, { lines, end }] of commands.entries()) {
      const [command, expected] = [
        lines.join("\n"),
        block.lines.slice(end, commands[index + 1]?.row),
      ];
      const { stdout } = box.run("sh", ["-c", `exec 2>&1; ${command}`], { env: IDENTITY });
      expect(stdout, command).toMatch(patternOf(expected));
    }
  }
  expect(box.git("show", "part-2:docs/part-2.md")).toContain("Hello, reader");
  expect(box.tangle("check").status).toBe(0);
});
