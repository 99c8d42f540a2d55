import { expect, test } from "vitest";
import { savedWithPart } from "../../tangle/git/settings-file.js";
import { parseSettings } from "../../tangle/parse/settings.js";
import { withPart } from "../../tangle/parse/with-part.js";

test.each([
  ["", "part: 2\n"],
  ["# nothing yet\n---\n", "# nothing yet\n---\npart: 2\n"],
  ["title: x", "title: x\npart: 2\n"],
  ["part: 1 # now\ntitle: x\n", "part: 2 # now\ntitle: x\n"],
  ["part:\ntitle: x\n", "part: 2\ntitle: x\n"],
  ["part:\n  1\n", "part:\n  2\n"],
  ["'part' : ~\n", "'part' : 2\n"],
  ['"p\\x61rt": !!int 1\n', '"p\\x61rt": !!int 2\n'],
  ["? part\n: 1\n", "? part\n: 2\n"],
  ["  title: x\n", "  title: x\n  part: 2\n"],
  ["  part: 1\n  title: x\n", "  part: 2\n  title: x\n"],
  ["{ title: x }\n", "{part: 2,  title: x }\n"],
  ["--- &all {}\n", "--- &all {part: 2, }\n"],
  ['{title: "a, part: 1", part: 1}', '{title: "a, part: 1", part: 2}'],
  ["title: a, part:b\n", "title: a, part:b\npart: 2\n"],
  ["verify:\n- |\n  part: 1\n", "verify:\n- |\n  part: 1\npart: 2\n"],
  ["title: |+\n  x\n\n", "title: |+\n  x\n\npart: 2\n"],
  ["%YAML 1.2\n---\ntitle: x\n... # end\n", "%YAML 1.2\n---\npart: 2\ntitle: x\n... # end\n"],
  ["---\n---\ntitle: x\n---\n", "---\n---\npart: 2\ntitle: x\n---\n"],
  ["<<: { part: 1 }\n", "<<: { part: 1 }\npart: 2\n"],
  ["timeout: &n 1\npart: *n\n", "timeout: &n 1\npart: 2\n"],
  ["part: &n 1\ntimeout: *n\n", "part: 2\ntimeout: 1\n"],
  ["null\n", "part: 2\n"],
])("setting the part in %j gives %j", async (text, expected) => {
  expect(withPart(text, 2)).toBe(expected);
  const before = await parseSettings(text, "book.yml");
  const after = await parseSettings(expected, "book.yml");
  expect(after).toEqual({ ...before, part: 2, positionOf: after.positionOf });
});

test.each([
  ["UTF-8", (text) => Buffer.from(text)],
  ["UTF-16LE", (text) => Buffer.from(text, "utf16le")],
  ["UTF-16BE", (text) => Buffer.from(text, "utf16le").swap16()],
])("%s keeps its byte-order mark and its CRLF", (_, encode) => {
  expect(savedWithPart(encode("\ufefftitle: é\r\n"), "book.yml", 2)).toEqual(
    encode("\ufefftitle: é\r\npart: 2\r\n"),
  );
});
