import fc from "fast-check";
import { expect } from "vitest";
import { TangleError } from "../../tangle/base/fault.js";
import { readChapters } from "../../tangle/disk/snapshot.js";
import { tanglePart } from "../../tangle/expand/part.js";
import { loadProject } from "../../tangle/read/load.js";
import { stitch } from "../../tangle/stitch/stitch.js";
import { projectOf } from "./books.js";
import { joined } from "./generate.js";

const TOKENS = ["x", "call(y)", " ", "  ", "\t", "é", "<<", ">>", "@", "=", "```", "}", "<<c 1>>"];

export const randomEdits = fc.array(
  fc.record({
    kind: fc.constantFrom("change", "append", "add", "remove"),
    place: fc.nat(),
    text: joined(TOKENS, 4),
  }),
  { minLength: 1, maxLength: 4 },
);

/** New text keeps the indentation of its line, as it does in an editor. */
export function applyEdits(original, edits) {
  const rows = original.split("\n").slice(0, -1);
  for (const { kind, place, text } of edits) {
    const at = place % Math.max(1, rows.length);
    const indented = /^\s*/.exec(rows[at] ?? "")[0] + text;
    if (kind === "add") rows.splice(at, 0, indented);
    else if (kind === "remove") rows.splice(at, 1);
    else rows[at] = kind === "change" ? indented : (rows[at] ?? "") + text;
  }
  return rows.map((row) => `${row}\n`).join("");
}

/** Opens a book on disk, for many stitches that write nothing. */
export async function stitcher(dir) {
  const project = await loadProject(dir, []);
  const part = project.book.lastPart;
  const files = tanglePart(project.book, part);
  const before = Object.fromEntries(project.book.chapters.map(({ path, text }) => [path, text]));
  const search = { project, part, files, chapters: readChapters(project), shown: (path) => path };
  return {
    files,
    before,
    /** The chapters after the stitch and the files that they give, or the refusal. */
    async tryEdit(file, text) {
      try {
        const { chapters } = await stitch(search, new Map([[file, text]]));
        const after = { ...before };
        for (const [path, bytes] of chapters) after[path] = bytes.toString();
        const { book } = await projectOf(after);
        return { after, texts: tanglePart(book, part).map((result) => result.text) };
      } catch (error) {
        if (!(error instanceof TangleError)) throw error;
        return { refusal: error.message };
      }
    },
  };
}

/** Stitches, shows that it fails and changes nothing, and gives its message. */
export function refusal(box) {
  const before = box.snapshot();
  const { status, stderr } = box.tangle("stitch");
  expect(status).toBe(1);
  expect(box.snapshot()).toEqual(before);
  return stderr;
}
