import busboy from "busboy";
import { addField, type Fields } from "./query.js";

export function parseMultipart(bytes: Buffer, contentType: string): Promise<Fields<string | File>> {
  return new Promise((resolve, reject) => {
    const fields: Fields<string | File> = new Map();
    const headers = { "content-type": contentType };
    const parser = busboy({ headers, defParamCharset: "utf8", limits: { fieldSize: Infinity } });
    parser.on("field", (name, value) => addField(fields, name, value));
    parser.on("file", (name, stream, { filename = "", mimeType }) => {
      const pieces: Buffer[] = [];
      stream.on("error", reject).on("data", (piece: Buffer) => pieces.push(piece));
      stream.on("end", () => {
        const file = new File(pieces, filename, { type: mimeType });
        if (file.name !== "" || file.size > 0) addField(fields, name, file);
      });
    });
    parser
      .on("error", reject)
      .on("close", () => resolve(fields))
      .end(bytes);
  });
}
