import http from "node:http";
import https from "node:https";
import { ApiError } from "../api-error.js";
import type { App } from "../server/app.js";
import { sendClientError, sendError } from "../server/errors.js";
import { inBatches } from "./batches.js";
import { readTls } from "./schemes.js";
import type { Scheme, ServerOptions } from "./server-flags.js";

export function createServer(app: App, scheme: Scheme, options: ServerOptions): http.Server {
  const flag = (name: "listen-limit" | "keep-alive" | "read-timeout" | "write-timeout"): number =>
    (scheme === "https" ? options[`tls-${name}`] : undefined) ?? options[name];
  const [keepAlive, readTimeout] = [flag("keep-alive"), flag("read-timeout")];
  const settings = {
    ...app.classes,
    maxHeaderSize: options["max-header-size"],
    requestTimeout: readTimeout,
    headersTimeout: readTimeout,
    connectionsCheckingInterval: Math.ceil(Math.min(readTimeout || Infinity, 4000) / 4),
    keepAlive: keepAlive > 0,
    keepAliveInitialDelay: keepAlive,
    keepAliveTimeout: Math.min(keepAlive, options["cleanup-timeout"] || Infinity),
    requireHostHeader: false,
  };
  const server =
    scheme === "https"
      ? https.createServer({ ...settings, ...readTls(options), handshakeTimeout: readTimeout })
      : http.createServer(settings);
  if (flag("listen-limit") > 0) server.maxConnections = flag("listen-limit");
  if (keepAlive === 0)
    server.on("request", (_, response) => response.setHeader("Connection", "close"));
  server.on("clientError", sendClientError);
  server.on("checkExpectation", (request, response) =>
    sendError(new ApiError(417, "the Expect header cannot be met"), request, response),
  );
  return server.on("request", inBatches(app.listener, flag("write-timeout")));
}
