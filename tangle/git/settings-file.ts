import { decode, detectEncoding } from "../base/decode.js";
import { withPart } from "../parse/with-part.js";

/** The bytes of a `book.yml` with `part` set, in the encoding and line ends that it was saved in. */
export function savedWithPart(saved: Buffer, path: string, part: number): Buffer {
  const { encoding, bomLength } = detectEncoding(saved);
  const encode = (text: string): Buffer => {
    const bytes = Buffer.from(text, encoding.startsWith("utf-16") ? "utf16le" : "utf8");
    return encoding === "utf-16be" ? bytes.swap16() : bytes;
  };
  const text = withPart(decode(saved, path), part);
  const asSaved = saved.includes(encode("\r\n")) ? text.replaceAll("\n", "\r\n") : text;
  return Buffer.concat([saved.subarray(0, bomLength), encode(asSaved)]);
}
