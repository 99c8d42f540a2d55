import { isUtf8 } from "node:buffer";
import { decodeUtf16, detectEncoding, WINDOWS_1252_HIGH } from "../base/decode.js";

/** Puts `lines` in the place of `removes` lines, starting at `line`, which counts from 1. */
export interface LineEdit {
  readonly line: number;
  readonly removes: number;
  readonly lines: readonly string[];
}

/** Edits a file's lines. Every other byte stays, and new lines get the file's encoding and ends. */
export function editLines(bytes: Buffer, file: string, edits: readonly LineEdit[]): Buffer {
  const { encoding, bomLength } = detectEncoding(bytes);
  const isWide = encoding.startsWith("utf-16");
  const body = bytes.subarray(bomLength);
  // Latin-1 gives one character for each byte, so what is not edited survives whatever it is.
  const text = isWide ? decodeUtf16(body, encoding, file) : body.toString("latin1");
  const encode = isWide ? String : encoding === "utf-8" ? asUtf8 : asWindows1252;

  const linesAndEnds = text.split(/(\r\n?|\n)/);
  const isUnended = linesAndEnds.at(-1) !== "";
  const endOf = (line: number): string => linesAndEnds[2 * line - 1] ?? linesAndEnds.at(-2) ?? "\n";
  const old = Array.from(
    { length: (linesAndEnds.length + (isUnended ? 1 : -1)) / 2 },
    (_, index) => linesAndEnds[2 * index] + endOf(index + 1),
  );
  const result: string[] = [];
  let next = 1;
  for (const { line, removes, lines } of edits.toSorted(
    (a, b) => a.line - b.line || a.removes - b.removes,
  )) {
    result.push(old.slice(next - 1, line - 1).join(""));
    result.push(lines.map((fresh) => encode(fresh) + endOf(line)).join(""));
    next = line + removes;
  }
  const joined = result.join("") + old.slice(next - 1).join("");
  const edited = Buffer.from(
    isUnended ? joined.replace(/(?<=[^\r\n])(\r\n?|\n)$/, "") : joined,
    isWide ? "utf16le" : "latin1",
  );
  return Buffer.concat([
    bytes.subarray(0, bomLength),
    encoding === "utf-16be" ? edited.swap16() : edited,
  ]);
}

function asUtf8(line: string): string {
  return Buffer.from(line).toString("latin1");
}

/** Such a file is decoded line by line, so a line that Windows-1252 cannot hold can be UTF-8. */
function asWindows1252(line: string): string {
  const narrow = line.replace(/[^\0-\x7f\xa0-\xff]/g, (character) => {
    const index = WINDOWS_1252_HIGH.indexOf(character);
    return index < 0 ? "\uffff" : String.fromCharCode(0x80 + index);
  });
  return narrow.includes("\uffff") || isUtf8(Buffer.from(narrow, "latin1")) ? asUtf8(line) : narrow;
}
