export interface ClientOptions<Credentials> {
  /** What comes before an operation's path, base path included. By default, the spec's. */
  readonly baseUrl?: string;
  readonly credentials?: Credentials;
  /** Sent with every request. */
  readonly headers?: Readonly<Record<string, string>>;
  readonly fetch?: typeof fetch;
}

type Login = { readonly user: string; readonly password: string };
type Secrets = Readonly<Record<string, string | Login | undefined>>;
type Values = Readonly<Record<string, unknown>>;

export class UnexpectedResponse extends Error {
  readonly status: number;
  readonly text: string;

  constructor(status: number, text: string, why: string) {
    super(`${why}: ${status} ${text.slice(0, 200)}`);
    this.status = status;
    this.text = text;
  }
}

/** How a value is written as text. */
interface TextShape {
  readonly type?: string;
  /** For an array. Without one, the parameter is repeated. */
  readonly separator?: string;
  readonly items?: TextShape;
}

type Slot = TextShape & { readonly name: string; readonly in: string };

export interface Route {
  readonly method: string;
  readonly path: string;
  readonly consumes: string;
  readonly accept: string;
  readonly parameters: readonly (Slot & { readonly key: string })[];
  readonly security: readonly (readonly (Slot & { readonly scheme: string })[])[];
  readonly responses: Readonly<Record<string, { body?: string; headers: readonly Slot[] }>>;
}

export async function call(
  route: Route,
  options: ClientOptions<Secrets> & { baseUrl: string },
  params: Values = {},
  init: RequestInit = {},
): Promise<unknown> {
  const headers = new Headers({ accept: route.accept });
  const entries = [...credentialsFor(route, options.credentials ?? {}), ...place(route, params)];
  const at = (where: string): Entry[] => entries.filter(([slot]) => slot.in === where);
  for (const extra of [options.headers, init.headers]) {
    new Headers(extra).forEach((value, name) => void headers.set(name, value));
  }
  for (const [{ name }, value] of at("header")) headers.set(name, String(value));
  const query = String(toSearchParams(at("query")));
  const url =
    options.baseUrl.replace(/\/$/, "") + fillPath(route.path, at("path")) + (query && `?${query}`);
  const body = encodeForm(route, at("formData")) ?? encodeBody(route, at("body")[0]?.[1], headers);
  const redirect = Object.keys(route.responses).some((s) => /^30[1-378]$/.test(s))
    ? "manual"
    : "follow";
  const request = { redirect, ...init, method: route.method, headers, body } as const;
  return readResponse(route, await (options.fetch ?? fetch)(url, request));
}

type Entry = readonly [Slot, unknown];

function place(route: Route, params: Values): Entry[] {
  return route.parameters.flatMap((slot): Entry[] => {
    const value = Object.hasOwn(params, slot.key) ? params[slot.key] : undefined;
    if (value === undefined || slot.in === "body")
      return value === undefined ? [] : [[slot, value]];
    const isRepeated = Array.isArray(value) && slot.separator === undefined;
    return isRepeated
      ? value.map((item) => [slot, toText(item, slot.items)])
      : [[slot, toText(value, slot)]];
  });
}

function toSearchParams(entries: readonly Entry[]): URLSearchParams {
  return new URLSearchParams(
    entries.map(([{ name }, value]): [string, string] => [name, String(value)]),
  );
}

function fillPath(template: string, entries: readonly Entry[]): string {
  return template.replace(/\{([^{}]+)\}/g, (_, name: string) => {
    const value = String(entries.find(([slot]) => slot.name === name)?.[1] ?? "");
    if (/^\.{0,2}$/.test(value)) throw new TypeError(`${name} in path cannot be "${value}"`);
    return encodeURIComponent(value);
  });
}

function encodeForm(
  route: Route,
  entries: readonly Entry[],
): FormData | URLSearchParams | undefined {
  if (entries.length === 0) return undefined;
  if (!route.consumes.startsWith("multipart/")) return toSearchParams(entries);
  const form = new FormData();
  for (const [{ name }, value] of entries)
    form.append(name, value instanceof Blob ? value : String(value));
  return form;
}

const JSON_TYPE = /^[^;]*[/+]json\s*(;|$)/i;

function encodeBody(
  { consumes }: Route,
  value: unknown,
  headers: Headers,
): Blob | string | undefined {
  if (value === undefined) return undefined;
  const ownType = value instanceof Blob && consumes !== "application/octet-stream" && value.type;
  headers.set("content-type", ownType || consumes);
  if (value instanceof Blob) return value;
  if (JSON_TYPE.test(consumes)) return JSON.stringify(value);
  if (typeof value === "string") return value;
  throw new TypeError(`this client cannot write a body as ${consumes}`);
}

function credentialsFor(route: Route, secrets: Secrets): Entry[] {
  const way = route.security.find((slots) => slots.every(({ scheme }) => secrets[scheme]));
  return (way ?? []).map((slot) => {
    const secret = secrets[slot.scheme];
    if (typeof secret !== "object")
      return [slot, slot.type === "oauth2" ? `Bearer ${secret}` : secret];
    const bytes = new TextEncoder().encode(`${secret.user}:${secret.password}`);
    return [slot, `Basic ${btoa(String.fromCharCode(...bytes))}`];
  });
}

async function readResponse(route: Route, response: Response): Promise<unknown> {
  const { status } = response;
  const declared = route.responses[status] ?? route.responses.default;
  if (!declared) throw new UnexpectedResponse(status, await response.text(), "undeclared status");
  const headers = declared.headers.flatMap((slot) => {
    const text = response.headers.get(slot.name);
    return text === null ? [] : [[slot.name, fromText(text, slot)]];
  });
  const body = await readBody(route.method === "HEAD" ? undefined : declared.body, response);
  return { status, body, headers: Object.fromEntries(headers), response };
}

async function readBody(kind: string | undefined, response: Response): Promise<unknown> {
  if (kind === "bytes") return response.blob();
  const text = await response.text();
  if (!kind || response.status === 204 || response.status === 304) return undefined;
  if (kind === "string" && !JSON_TYPE.test(response.headers.get("content-type") ?? "")) return text;
  try {
    return parseJson(text);
  } catch (error) {
    throw new UnexpectedResponse(response.status, text, String(error));
  }
}

function parseJson(text: string): unknown {
  const value: unknown = JSON.parse(text);
  if (!/\d{16}/.test(text)) return value;
  for (const [token] of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[\d.eE+-]+/g)) exact(token);
  return value;
}

function exact(text: string): number {
  const isRounded = /^-?\d{16,}$/.test(text) && String(Number(text)) !== text;
  if (isRounded) throw new RangeError(`${text} cannot be held exactly`);
  return Number(text);
}

function toText(value: unknown, shape: TextShape = {}): string | Blob {
  if (!Array.isArray(value)) return value instanceof Blob ? value : String(value);
  return value.map((item) => toText(item, shape.items)).join(shape.separator);
}

function fromText(text: string, { type, separator = ",", items }: TextShape = {}): unknown {
  if (type === "array")
    return text ? text.split(separator).map((t) => fromText(t.trim(), items)) : [];
  if (type === "integer" || type === "number") return exact(text);
  return type === "boolean" ? /^(true|1)$/i.test(text) : text;
}
