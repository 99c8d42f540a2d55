import { X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { createSecureContext, type TlsOptions } from "node:tls";
import { Failure, messageOf } from "../failure.js";
import type { Scheme, ServerOptions } from "./server-flags.js";

export function chooseSchemes(promised: readonly string[], options: ServerOptions): Scheme[] {
  if (options.scheme.length > 0) return [...new Set(options.scheme)];
  const hasHttp = promised.includes("http") || !promised.includes("https");
  if (!hasHttp) return ["https"];
  const wantsTls = options["tls-certificate"] ?? options["tls-key"] ?? options["tls-ca"];
  return wantsTls ? ["http", "https"] : ["http"];
}

export function readTls(options: ServerOptions): TlsOptions {
  const files = [options["tls-certificate"], options["tls-key"], options["tls-ca"]];
  if (!files[0] || !files[1]) {
    throw new Failure("HTTPS needs --tls-certificate and --tls-key; or add --scheme http", 2);
  }
  try {
    const [cert, key, ca] = files.map((file) => (file ? readFileSync(file) : undefined));
    createSecureContext({ cert, key });
    if (ca) new X509Certificate(ca);
    return { cert, key, ca, requestCert: Boolean(ca), rejectUnauthorized: true };
  } catch (error) {
    throw new Failure(`cannot use ${files.filter(Boolean).join(", ")}: ${messageOf(error)}`);
  }
}
