import type { IncomingMessage } from "node:http";
import { ApiError } from "../api-error.js";

export function readBody(request: IncomingMessage, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const refuse = (): void => reject(new ApiError(413, `the body is larger than ${limit} bytes`));
    if (Number(request.headers["content-length"]) > limit) return refuse();
    if (request.readableEnded) return reject(new Error("middleware has already read the body"));
    const pieces: Buffer[] = [];
    let size = 0;
    request.on("data", (piece: Buffer) => {
      if (size > limit) return;
      size += piece.length;
      if (size > limit) refuse();
      else pieces.push(piece);
    });
    request.on("end", () => resolve(Buffer.concat(pieces)));
    request.on("error", () => reject(new ApiError(400, "the body was cut off")));
  });
}
