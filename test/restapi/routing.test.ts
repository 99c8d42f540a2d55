import { describe, expect, onTestFinished, test, vi } from "vitest";
import { ApiError } from "../../src/restapi/index.js";
import { echo, OK, oneOperation, serveSpec, specOf } from "../support/api.js";

const inPath = (...names) =>
  names.map((name) => ({ name, in: "path", required: true, type: "string" }));
const get = (operationId) => ({ get: { operationId, responses: OK } });

describe("routing", () => {
  const paths = {
    "/{kind}/mine": { parameters: inPath("kind"), ...get("anyMine") },
    "/pets/{id}": { parameters: inPath("id"), ...get("pet"), delete: { responses: OK } },
    "/pets/{name}.{ext}": { parameters: inPath("name", "ext"), ...get("file") },
    "/pets/{name}.min.js": { parameters: inPath("name"), ...get("script") },
    "/pets/mine": get("mine"),
    "/alias": { $ref: "#/paths/~1pets~1mine", post: { operationId: "added", responses: OK } },
    "/café (1)": get("odd"),
    "/": get("root"),
    "x-note": get("never"),
  };
  const start = () =>
    serveSpec(specOf({ basePath: "/v1/", paths }), (api) => {
      const ids = ["anyMine", "pet", "file", "script", "mine", "mine2", "added", "odd", "root"];
      for (const id of [...ids, "deletePetsById"]) {
        api.handle(id, (params) => echo({ to: id, ...params }));
      }
    });

  test.each([
    ["GET /v1/pets/mine", { to: "mine" }],
    ["GET /v1/pets/mine/", { to: "mine" }],
    ["GET /v1/cats/mine", { to: "anyMine", kind: "cats" }],
    ["GET /v1/pets/a%2Fb+%20", { to: "pet", id: "a/b+ " }],
    ["GET /v1/pets/{id}", { to: "pet", id: "{id}" }],
    ["GET /v1/pets/a.tar.gz", { to: "file", name: "a.tar", ext: "gz" }],
    ["GET /v1/pets/a.min.js", { to: "script", name: "a" }],
    ["GET /v1/alias", { to: "mine2" }],
    ["POST /v1/alias", { to: "added" }],
    ["GET /v1/pets/.gz", { to: "pet", id: ".gz" }],
    ["DELETE /v1/pets/mine", { to: "deletePetsById", id: "mine" }],
    ["GET /v1/caf%C3%A9%20(1)", { to: "odd" }],
    ["GET /v1", { to: "root" }],
    ["GET /v1/pets/", { code: 404, message: "path /v1/pets/ was not found" }],
    ["GET /v1/pets/%E9", { code: 400, message: "the path has bad percent-encoding" }],
    [
      "PUT /v1/pets/mine",
      { code: 405, message: "method PUT is not allowed, but [DELETE,GET] are" },
    ],
  ])("%s", async (line, body) => {
    const [method, path] = line.split(" ");
    expect((await (await start())(path, { method })).body).toEqual(body);
  });

  test("the docs page beats a template, and loses to a literal path", async () => {
    const template = await serveSpec(
      specOf({ paths: { "/{id}": get("it") }, info: { title: "<b>&" } }),
    );
    expect((await template("/docs")).text).toContain("<title>&#60;b&#62;&#38;</title>");
    const literal = await serveSpec(specOf({ paths: { "/docs": get("it") } }));
    expect((await literal("/docs")).body).toEqual({});
  });
});

describe("responses", () => {
  const model = { description: "", schema: { type: "object" } };
  const replying = (operation, reply, more = () => {}) =>
    serveSpec(oneOperation({ responses: { 200: model }, ...operation }, {}, "get"), (api) => {
      api.handle("it", () => reply);
      more(api);
    });

  test.each([
    [undefined, 200, "application/vnd.a+json"],
    ["application/xml;q=0.9,*/*;q=0.8", 200, "application/vnd.a+json"],
    ["TEXT/CSV; charset=utf-8", 200, "text/csv"],
    ["application/vnd.a+json;q=0.1, text/*", 200, "text/csv"],
    ["application/xml", 501, "application/json"],
    ["application/json", 406, "application/json"],
  ])("Accept: %s", async (accept, status, type) => {
    const produces = ["application/xml", "application/vnd.a+json", "text/csv"];
    const csv = (api) => api.producer("text/csv", (body) => Object.values(body).join());
    const ask = await replying({ produces }, { status: 200, body: { a: 1, b: 2 } }, csv);
    const answer = await ask("/it", { headers: accept ? { accept } : {} });
    expect([answer.status, answer.headers["content-type"]]).toEqual([status, type]);
    if (status === 200) expect(answer.body).toEqual(type === "text/csv" ? "1,2" : { a: 1, b: 2 });
  });

  test("declared headers are joined and defaulted, under a default response too", async () => {
    const headers = {
      "X-Ids": { type: "array", items: { type: "integer" }, collectionFormat: "pipes" },
      "X-Limit": { type: "integer", default: 20 },
    };
    const reply = {
      status: 418,
      body: {},
      headers: { "X-Ids": [1, 2], "Set-Cookie": ["a=1", "b=2"] },
    };
    const answer = await (await replying({ responses: { default: { ...model, headers } } }, reply))(
      "/it",
    );
    expect(answer).toMatchObject({
      status: 418,
      headers: { "x-ids": "1|2", "x-limit": "20", "set-cookie": ["a=1", "b=2"] },
    });
  });

  test("204 has no body, type or length", async () => {
    const { status, headers, text } = await (await replying({}, { status: 204, body: {} }))("/it");
    expect([status, text, headers["content-type"], headers["content-length"]]).toEqual([
      204,
      "",
      undefined,
      undefined,
    ]);
  });

  test.each([
    ["text/plain", { type: "string" }, "né", "text/plain; charset=utf-8", "né"],
    ["image/png", { type: "file" }, new Blob(["PNG"]), "image/png", "PNG"],
    ["image/png", { type: "file" }, { code: 1 }, "application/json", '{"code":1}\n'],
    ["*/*", { type: "object" }, { a: 1 }, "application/json", '{"a":1}\n'],
  ])("%s with %j", async (produced, schema, body, type, text) => {
    const ask = await replying(
      { produces: [produced], responses: { 200: { schema } } },
      { status: 200, body },
    );
    expect(await ask("/it")).toMatchObject({ text, headers: { "content-type": type } });
  });
});

describe("hooks and failures", () => {
  test.each([
    [
      "throws",
      () => {
        throw new Error("secret");
      },
    ],
    ["rejects with nothing", () => Promise.reject()],
    ["throws the word route", () => Promise.reject("route")],
    ["returns nothing", () => undefined],
    ["returns what JSON cannot hold", () => ({ status: 200, body: 1n })],
    ["forges a header", () => ({ status: 200, body: {}, headers: { a: "b\r\nSet-Cookie: c" } })],
  ])("a handler that %s gives a JSON 500 and one log entry", async (_, handler) => {
    const log = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());
    const ask = await serveSpec(oneOperation({}), (api) => api.handle("it", handler));
    const { status, body } = await ask("/it?key=hidden", { method: "POST" });
    expect([status, body]).toEqual([500, { code: 500, message: "internal server error" }]);
    expect(log).toHaveBeenCalledOnce();
    expect(String(log.mock.calls)).not.toContain("hidden");
  });

  test("middleware runs on both sides of routing, and may refuse", async () => {
    const seen = [];
    const ask = await serveSpec(oneOperation({}, {}, "get"), (api) => {
      api.handle("it", echo);
      api.beforeRouting((request, _response, next) => next(void seen.push(request.path)));
      api.afterRouting((request, response, next) => {
        seen.push(response.locals.operation);
        if (request.get("x-stop")) throw new ApiError(429, "slow down");
        next();
      });
    });
    expect((await ask("/none")).status).toBe(404);
    expect((await ask("/it")).status).toBe(200);
    expect(seen).toEqual(["/none", "/it", { id: "it", method: "GET", path: "/it" }]);
    expect((await ask("/it", { headers: { "x-stop": "1" } })).body).toEqual({
      code: 429,
      message: "slow down",
    });
  });

  test("a handler for an operation that the spec lacks stops the start", async () => {
    await expect(serveSpec(oneOperation({}), (api) => api.handle("other", echo))).rejects.toThrow(
      'the spec has no operation "other"; it has [it]',
    );
  });
});

test.each([
  ["*/*", "image/png", new Blob(["x"], { type: "image/png" }), "200 image/png"],
  ["image/*", "image/png", new Blob(["x"], { type: "image/png" }), "200 image/png"],
  ["*/*", "*/*", new Blob(["x"]), "200 application/octet-stream"],
  ["*/*", "text/html", "<b>", "200 text/plain; charset=utf-8"],
  ["image/*", "text/html", new Blob(["x"]), "406 application/json"],
])("an operation that produces %s is asked for %s", async (produced, accept, body, answer) => {
  const responses = { 200: { description: "Bytes", schema: { type: "file" } } };
  const ask = await serveSpec(oneOperation({ produces: [produced], responses }, {}, "get"), (api) =>
    api.handle("it", () => ({ status: 200, body })),
  );
  const { status, headers } = await ask("/it", { headers: { accept } });
  expect(`${status} ${headers["content-type"]}`).toBe(answer);
});
