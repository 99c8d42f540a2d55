import { describe, expect, test } from "vitest";
import { echo, OK, oneOperation, serveSpec, specOf } from "../support/api.js";

const list = (collectionFormat, items = { type: "integer" }) => ({
  type: "array",
  collectionFormat,
  items,
});
const withQuery = async (parameter, query) => {
  const ask = await serveSpec(
    oneOperation({ parameters: [{ name: "p", in: "query", ...parameter }] }, {}, "get"),
  );
  return ask(`/it?${query}`);
};

test.each([
  [{ type: "integer" }, "p=-12", -12],
  [{ type: "integer", format: "int64" }, "p=9007199254740991", 9007199254740991],
  [{ type: "number" }, "p=1.5e2", 150],
  [{ type: "boolean" }, "p=False", false],
  [{ type: "string" }, "p=a+b%2B%C3%A9", "a b+é"],
  [{ type: "string" }, "p=a&p=b=c", "b=c"],
  [{ type: "string" }, "p=", undefined],
  [{ type: "string", allowEmptyValue: true }, "p=", ""],
  [{ type: "boolean", allowEmptyValue: true }, "p", true],
  [{ type: "integer", default: 20 }, "", 20],
  [{ type: "integer", default: 20 }, "p=0", 0],
  [list(), "p=1,2", [1, 2]],
  [list("ssv"), "p=1%202", [1, 2]],
  [list("tsv"), "p=1%092", [1, 2]],
  [list("pipes"), "p=1|2", [1, 2]],
  [list("multi"), "p=1&p=2", [1, 2]],
  [list("pipes", list("csv")), "p=1,2|3", [[1, 2], [3]]],
])("%j reads %s", async (parameter, query, value) => {
  expect((await withQuery(parameter, query)).body).toEqual({ p: value });
});

test.each([
  [{ type: "integer" }, "p=1.5", 601, 'p in query must be of type integer: "1.5"'],
  [{ type: "integer" }, "p=0x10", 601, 'p in query must be of type integer: "0x10"'],
  [{ type: "number" }, "p=1e999", 601, "p in query must be of type number"],
  [{ type: "boolean" }, "p=maybe", 601, 'p in query must be of type boolean: "maybe"'],
  [{ type: "integer", format: "int32" }, "p=2147483648", 601, "p in query must be of type int32"],
  [{ type: "integer" }, "p=9007199254740993", 601, expect.stringContaining("held exactly")],
  [{ type: "string", required: true }, "p=", 602, "p in query is required"],
  [{ type: "integer", maximum: 5 }, "p=6", 608, "p in query should be less than or equal to 5"],
  [
    list("csv", { type: "integer", minimum: 1 }),
    "p=1,0",
    609,
    "p.1 in query should be greater than or equal to 1",
  ],
])("%j refuses %s", async (parameter, query, code, message) => {
  expect(await withQuery(parameter, query)).toMatchObject({ status: 422, body: { code, message } });
});

test("parameters of the path are inherited, overridden, and told apart by place", async () => {
  const parameters = [{ $ref: "#/parameters/id" }, { name: "n", in: "query", type: "string" }];
  const own = [
    { name: "n", in: "query", type: "integer" },
    { name: "id", in: "query", type: "string" },
    { name: "X-Tags", in: "header", ...list("csv", { type: "string" }) },
    { name: "constructor", in: "header", type: "string" },
  ];
  const ask = await serveSpec(
    specOf({
      parameters: { id: { name: "id", in: "path", required: true, type: "integer" } },
      paths: {
        "/{id}": { parameters, get: { operationId: "it", parameters: own, responses: OK } },
      },
    }),
  );
  const { body } = await ask("/7?n=8&id=x", { headers: { "x-tags": ["a, b", "c"] } });
  expect(body).toEqual({ id: 7, n: 8, "id in query": "x", "X-Tags": ["a", "b", "c"] });
});

test("a handler cannot change a default for the next request", async () => {
  const parameters = [{ name: "p", in: "query", ...list(), default: [1] }];
  const ask = await serveSpec(oneOperation({ parameters }, {}, "get"), (api) =>
    api.handle("it", ({ p }) => echo(p.push(0))),
  );
  expect([(await ask("/it")).body, (await ask("/it")).body]).toEqual([2, 2]);
});

describe("forms", () => {
  const parameters = [
    { name: "n", in: "formData", required: true, ...list("multi") },
    { name: "photo", in: "formData", type: "file" },
  ];
  const start = () =>
    serveSpec(oneOperation({ parameters }), (api) =>
      api.handle("it", async ({ n, photo }) =>
        echo({ n, photo: photo && [photo.name, photo.type, await photo.text()] }),
      ),
    );
  const post = async (...entries) => {
    const body = new FormData();
    for (const entry of entries) body.append(...entry);
    return (await fetch(`${(await start()).url}/it`, { method: "POST", body })).json();
  };
  const photo = new File(["PNG"], "é.png", { type: "image/png" });

  test("url-encoded", async () => {
    const headers = { "content-type": "application/x-www-form-urlencoded" };
    expect((await (await start())("/it", { headers, body: "n=1&n=2" })).body).toEqual({
      n: [1, 2],
    });
  });

  test("multipart", async () => {
    expect(await post(["n", "1"], ["photo", photo])).toEqual({
      n: [1],
      photo: ["é.png", "image/png", "PNG"],
    });
    expect(await post(["n", "1"], ["photo", new File([], "")])).toEqual({ n: [1] });
    expect(await post(["photo", photo])).toEqual({
      code: 602,
      message: "n in formData is required",
    });
    expect(await post(["n", photo])).toMatchObject({ code: 601 });
    expect(await post(["n", "1"], ["photo", "text"])).toEqual({
      code: 601,
      message: "photo in formData must be of type file",
    });
  });

  test.each([
    ["multipart/form-data", "x"],
    [
      "multipart/form-data; boundary=b",
      '--b\r\nContent-Disposition: form-data; name="photo"; filename="a"\r\n\r\ncut',
    ],
    ["multipart/form-data; boundary=b", "--b\r\n bad\r\n\r\n\r\n--b\r\n bad\r\n\r\n"],
    ["application/x-www-form-urlencoded", "n=%"],
  ])("a broken %s is 400", async (type, body) => {
    expect((await (await start())("/it", { headers: { "content-type": type }, body })).status).toBe(
      400,
    );
  });
});

describe("bodies", () => {
  const send = async (consumes, schema, type, body, headers = {}) => {
    const parameters = [{ name: "it", in: "body", required: true, schema }];
    const ask = await serveSpec(oneOperation({ consumes, parameters }), (api) => {
      api.consumer("text/csv", (bytes) => String(bytes).split(",").map(Number));
      api.handle("it", async ({ it }) =>
        echo(it instanceof Blob ? [it.type, await it.text()] : it),
      );
    });
    return ask("/it", {
      method: "POST",
      headers: { ...(type && { "content-type": type }), ...headers },
      body,
    });
  };
  const [JSON_TYPE, small] = ["application/json", { type: "array", items: { maximum: 5 } }];

  test.each([
    [["application/vnd.a.v1+json"], {}, "Application/Vnd.A.V1+JSON", "[1]", [1]],
    [[JSON_TYPE], {}, JSON_TYPE, "\ufefffalse", false],
    [["text/*"], { type: "string" }, "text/plain; charset=latin1", Buffer.of(0xe9), "é"],
    [["text/csv"], small, "text/csv", "1,2", [1, 2]],
    [["image/*"], { type: "string", format: "binary" }, "image/png", "PNG", ["image/png", "PNG"]],
  ])("%j takes a body", async (consumes, schema, type, body, value) => {
    expect((await send(consumes, schema, type, body)).body).toEqual(value);
  });

  test.each([
    ["no body", [JSON_TYPE], JSON_TYPE, "", 422],
    ["no type", [JSON_TYPE], undefined, "[]", 415],
    ["bytes that are not UTF-8", [JSON_TYPE], JSON_TYPE, Buffer.from('["\xe9"]', "latin1"), 400],
    ["a __proto__ key", [JSON_TYPE], JSON_TYPE, '[{"a":{"__proto__":{}}}]', 400],
    ["deep nesting", [JSON_TYPE], JSON_TYPE, "[".repeat(400_000) + "]".repeat(400_000), 400],
    ["a consumer's invalid result", ["text/csv"], "text/csv", "9", 422],
    ["a type with no consumer", ["application/xml"], "application/xml", "<a/>", 501],
  ])("%s is refused", async (_, consumes, type, body, status) => {
    expect((await send(consumes, small, type, body)).status).toBe(status);
  });

  test("a compressed body is 415", async () => {
    expect(
      (await send([JSON_TYPE], {}, JSON_TYPE, "x", { "content-encoding": "gzip" })).status,
    ).toBe(415);
  });
});
