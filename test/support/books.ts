import { tanglePart } from "../../tangle/expand/part.js";
import { readProject } from "../../tangle/read/load.js";

export const lines = (...all) => all.map((line) => `${line}\n`).join("");

/** A fenced chunk. The name may end in its own operator, as `a>>:=` does. */
export const chunk = (name, ...code) =>
  lines("```", `<<${name.includes(">>") ? name : `${name}>>=`}`, ...code, "@", "```");

export const inPart = (part, ...text) => lines("---", `part: ${part}`, "---") + text.join("");

/** Reads chapters from memory, in the order given. */
export function projectOf(chapters, options = {}) {
  const files = typeof chapters === "string" ? { "book.md": chapters } : chapters;
  const read = (path) => Buffer.from(files[path]);
  const paths = Object.keys(files);
  return readProject({ cwd: "/", folders: [], chapters: paths, read, ...options });
}

export async function filesOf(chapters, part) {
  const { book } = await projectOf(chapters);
  const files = tanglePart(book, part ?? book.lastPart);
  return Object.fromEntries(files.map((file) => [file.path, file.text]));
}

/** A two-part book in which part 2 revises, adds and removes a file. */
export const TWO_PARTS = {
  "docs/book.yml": "title: Two parts # a comment\n",
  "docs/shared.md": chunk("shared.txt", "shared"),
  "docs/part-1.md": inPart(
    1,
    chunk("app.txt", "start", "  <<greeting>>", "end"),
    chunk("greeting", "hello"),
    chunk("old/draft.txt", "draft"),
  ),
  "docs/part-2.md": inPart(
    2,
    chunk("greeting>>:=", "goodbye"),
    chunk("new.txt", "new"),
    chunk("old/draft.txt>>:="),
  ),
};
