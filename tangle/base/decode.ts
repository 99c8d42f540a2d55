import { isUtf8 } from "node:buffer";
import { type Fault, fail } from "./fault.js";
import { replaceLineEnds } from "./lines.js";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

/** Bytes 0x80 to 0x9F. Node 20's TextDecoder reads them as Latin-1 control codes. */
export const WINDOWS_1252_HIGH = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export function detectEncoding(bytes: Buffer): { encoding: Encoding; bomLength: number } {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { encoding: "utf-16le", bomLength: 2 };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return { encoding: "utf-16be", bomLength: 2 };
  const bomLength = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  return { encoding: isUtf8(bytes) ? "utf-8" : "windows-1252", bomLength };
}

/** Whether reading a file as UTF-8 met neither a byte-order mark nor bytes that it had to replace. */
export function isPlainUtf8(text: string): boolean {
  return !text.startsWith("\ufeff") && !text.includes("\ufffd");
}

/** Turns a file, however it was saved, into text with LF line ends. */
export function decode(content: Buffer | string, file: string, warnings: Fault[] = []): string {
  const raw = typeof content === "string" ? content : decodeBytes(content, file, warnings);
  const text = raw.includes("\r") ? replaceLineEnds(raw, /\r\n?/g, "\n") : raw;
  const nul = text.indexOf("\0");
  if (nul >= 0) {
    const line = text.slice(0, nul).split("\n").length;
    const message = "NUL byte: the file is binary, UTF-32, or UTF-16 with no byte-order mark";
    fail(`${message}; save it as UTF-8`, { file, line });
  }
  return text;
}

function decodeBytes(bytes: Buffer, file: string, warnings: Fault[]): string {
  const { encoding, bomLength } = detectEncoding(bytes);
  const body = bytes.subarray(bomLength);
  if (encoding === "utf-8") return body.toString("utf8");
  if (encoding === "windows-1252") return decodeLegacy(body, file, warnings);
  return decodeUtf16(body, encoding, file);
}

export function decodeUtf16(body: Buffer, encoding: Encoding, file: string): string {
  if (body.length % 2 !== 0) fail("the UTF-16 text ends in the middle of a character", { file });
  return (encoding === "utf-16be" ? Buffer.from(body).swap16() : body).toString("utf16le");
}

// Line by line, so that one pasted quotation mark does not garble the UTF-8 around it.
function decodeLegacy(body: Buffer, file: string, warnings: Fault[]): string {
  let warned = false;
  const lines = body.toString("latin1").split(/\r\n?|\n/);
  const decoded = lines.map((line, index) => {
    const bytes = Buffer.from(line, "latin1");
    if (isUtf8(bytes)) return bytes.toString("utf8");
    if (!warned) {
      const message = "not UTF-8, so read as Windows-1252; save the file as UTF-8";
      warnings.push({ at: { file, line: index + 1, column: 1 }, message });
    }
    warned = true;
    return line.replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252_HIGH.charAt(c.charCodeAt(0) - 0x80));
  });
  return decoded.join("\n");
}
