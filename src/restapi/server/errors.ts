import { type IncomingMessage, type ServerResponse, STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
import { ApiError } from "../api-error.js";
import { send, toJson } from "./respond.js";

export function sendError(
  error: unknown,
  request: IncomingMessage,
  response: ServerResponse,
): void {
  const known = asApiError(error);
  // The query is left out of the log, since it may hold an API key.
  if (!known) console.error("%s %s failed:", request.method, request.url?.split("?")[0], error);
  if (response.headersSent) return void response.destroy();
  const { status, code, message, headers } = known ?? new ApiError(500, "internal server error");
  send(
    response,
    status,
    { ...headers, "content-type": "application/json" },
    toJson({ code, message }),
  );
}

function asApiError(error: unknown): ApiError | undefined {
  if (error instanceof ApiError) return error;
  const isExposed = error instanceof Error && "expose" in error && error.expose === true;
  return isExposed && "status" in error
    ? new ApiError(Number(error.status), error.message)
    : undefined;
}

const CLIENT_ERRORS: Record<string, [number, string]> = {
  HPE_HEADER_OVERFLOW: [431, "the request's headers are too large"],
  ERR_HTTP_REQUEST_TIMEOUT: [408, "the request took too long to arrive"],
};

export function sendClientError(error: NodeJS.ErrnoException, socket: Duplex): void {
  const [code, message] = CLIENT_ERRORS[error.code ?? ""] ?? [400, "the request is not valid HTTP"];
  const body = toJson({ code, message });
  const head = `HTTP/1.1 ${code} ${STATUS_CODES[code]}\r\nConnection: close\r\n`;
  const framing = `Content-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n`;
  if (socket.writable) socket.write(head + framing + body);
  socket.destroy();
}
