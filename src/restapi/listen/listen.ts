import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import { Failure, messageOf } from "../failure.js";
import type { Scheme, ServerOptions } from "./server-flags.js";

export interface Listener {
  readonly url: string;
  /** Resolves to false if some request had to be cut off. */
  close(): Promise<boolean>;
}

export async function listen(
  server: Server,
  scheme: Scheme,
  options: ServerOptions,
): Promise<Listener> {
  const sockets = new Set<Socket>();
  const track = (socket: Socket): void => {
    sockets.add(socket.on("close", () => sockets.delete(socket)));
  };
  server.on("connection", track).on("secureConnection", track);
  const isTls = scheme === "https";
  const named = (isTls ? options["tls-host"] : undefined) ?? options.host;
  const host = named === "localhost" ? "127.0.0.1" : named.replace(/^\[(.*)\]$/, "$1");
  const port = options[isTls ? "tls-port" : "port"];
  const path = scheme === "unix" ? options["socket-path"] : undefined;
  try {
    await once(server.listen(path ? { path } : { host, port }), "listening");
  } catch (error) {
    const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
    const flag = path ? "--socket-path" : isTls ? "--tls-port" : "--port";
    const why = isTaken ? `it is already in use; choose another with ${flag}` : messageOf(error);
    throw new Failure(`cannot listen on ${path ?? `${host}:${port}`}: ${why}`);
  }
  const { address, family, port: bound } = server.address() as AddressInfo;
  const url = `${scheme}://${path ?? `${family === "IPv6" ? `[${address}]` : address}:${bound}`}`;
  return { url, close: () => drain(server, sockets, options["graceful-timeout"]) };
}

async function drain(server: Server, sockets: Set<Socket>, patience: number): Promise<boolean> {
  const deadline = Date.now() + patience;
  let wasClean = true;
  const sweep = setInterval(() => {
    server.closeIdleConnections();
    if (Date.now() > deadline) wasClean = false;
    for (const socket of sockets) if (!wasClean || socket.bytesRead === 0) socket.destroy();
  }, 20);
  await new Promise((resolve) => server.close(resolve));
  clearInterval(sweep);
  return wasClean;
}
