import { describe, expect, test } from "vitest";
import { echo, oneOperation, serveSpec } from "../support/api.js";

const ref = (name) => ({ $ref: `#/definitions/${name}` });
const serveBody = async (schema, definitions) => {
  const spec = oneOperation({ parameters: [{ name: "it", in: "body", schema }] }, { definitions });
  const ask = await serveSpec(spec, (api) => {
    api.format("shout", (text) => text === text.toUpperCase());
    api.handle("it", ({ it }) => echo(it));
  });
  return async (json) => {
    const options =
      json instanceof Buffer
        ? { body: json, headers: { "content-type": "application/json" } }
        : { json };
    const { status, body } = await ask("/it", options);
    return status === 200 ? body : `${status} ${body.code} ${body.message}`;
  };
};

test.each([
  [{ maxLength: 1 }, "😀", "ab", "603 a in body should be at most 1 chars long"],
  [{ minLength: 2 }, "ab", "a", "604 a in body should be at least 2 chars long"],
  [{ pattern: "^\\_\\d$" }, "_1", "_x", "605 a in body should match '^\\_\\d$'"],
  [{ enum: ["x", "y"] }, "y", "z", "606 a in body should be one of [x y]"],
  [{ multipleOf: 0.01 }, 1234567.89, 0.015, "607 a in body should be a multiple of 0.01"],
  [{ multipleOf: 3 }, 9, 10, "607 a in body should be a multiple of 3"],
  [{ maximum: 5, exclusiveMaximum: true }, 4, 5, "608 a in body should be less than 5"],
  [{ minimum: 5 }, 5, 4, "609 a in body should be greater than or equal to 5"],
  [{ minimum: 5, exclusiveMinimum: true }, 6, 5, "609 a in body should be greater than 5"],
  [
    { uniqueItems: true },
    [1, "1"],
    [
      { x: 1, y: 2 },
      { y: 2, x: 1 },
    ],
    "610 a in body shouldn't contain duplicates",
  ],
  [{ maxItems: 1 }, [1], [1, 2], "611 a in body should have at most 1 items"],
  [{ minItems: 1 }, [1], [], "612 a in body should have at least 1 items"],
  [{ minProperties: 1 }, { x: 1 }, {}, "614 a in body should have at least 1 properties"],
  [{ maxProperties: 0 }, {}, { x: 1 }, "615 a in body should have at most 0 properties"],
  [{ additionalProperties: false }, {}, { x: 1 }, "616 a.x in body is a forbidden property"],
  [
    { additionalProperties: { minimum: 1 } },
    { x: 1 },
    { "x/y": 0 },
    "609 a.x/y in body should be greater than or equal to 1",
  ],
  [{ required: ["toString"] }, { toString: 1 }, {}, "602 a.toString in body is required"],
  [
    { allOf: [{ minimum: 1 }, { maximum: 2 }] },
    2,
    3,
    "608 a in body should be less than or equal to 2",
  ],
  [
    { type: "string", enum: ["x"], "x-nullable": true },
    null,
    "y",
    "606 a in body should be one of [x]",
  ],
])("%j", async (a, good, bad, fault) => {
  const send = await serveBody({ properties: { a } });
  expect([await send({ a: good }), await send({ a: bad })]).toEqual([{ a: good }, `422 ${fault}`]);
});

test("a wrong JSON type is 400, whatever else is wrong", async () => {
  const send = await serveBody({ required: ["a"], properties: { n: { type: "integer" } } });
  for (const n of ["1", 1.5, null])
    expect(await send({ n })).toBe("400 400 n in body must be of type integer");
});

test("an int64 is refused, never rounded", async () => {
  const send = await serveBody({ items: { type: "integer", format: "int64" } });
  expect(await send(Buffer.from("[-9007199254740991]"))).toEqual([-9007199254740991]);
  expect(await send(Buffer.from("[9007199254740993]"))).toMatch(
    /^422 601 0 in body must be of type int64/,
  );
});

test("a readOnly property is neither required nor accepted; others get defaults", async () => {
  const Base = {
    properties: { id: { type: "integer", readOnly: true, default: 1 }, done: { default: false } },
  };
  const send = await serveBody({ allOf: [ref("Base"), { required: ["id"] }] }, { Base });
  expect([await send({}), await send({ id: 1 })]).toEqual([
    { done: false },
    "422 619 id in body is readOnly",
  ]);
});

const withDefault = { properties: { a: { default: 1 } } };
const readOnlyA = { properties: { a: { readOnly: true } } };
test.each([
  [{ ...withDefault, required: ["a"] }, {}, "422 602 a in body is required"],
  [{ ...withDefault, maxProperties: 1 }, { b: 2 }, { a: 1, b: 2 }],
  [{ ...withDefault, minProperties: 1 }, {}, expect.stringContaining("422 614")],
  [{ allOf: [withDefault, { additionalProperties: false }] }, {}, { a: 1 }],
  [{ allOf: [withDefault, readOnlyA] }, {}, {}],
  [{ allOf: [ref("NeedsA"), readOnlyA] }, {}, {}],
  [{ items: { additionalProperties: withDefault } }, [{ x: {} }], [{ x: { a: 1 } }]],
  [{ properties: { toString: { default: "s" } } }, {}, { toString: "s" }],
  [ref("Loop"), { next: {} }, { next: { next: {} } }],
  [{ allOf: [ref("Pet")] }, { kind: "Cat" }, { kind: "Cat", a: 1 }],
  [{ allOf: [ref("Pet")] }, { kind: "Dog" }, expect.stringContaining("422 606")],
  [{ enum: [{ x: 1, y: 2 }] }, { y: 2, x: 1 }, { x: 1, y: 2 }],
  [{ enum: [{ x: 1 }] }, { x: 1, valueOf: 1 }, expect.stringContaining("422 606")],
])("the body is judged as it was sent, and then gets defaults: %j", async (schema, sent, got) => {
  const send = await serveBody(schema, {
    NeedsA: { required: ["a"] },
    Loop: { properties: { next: { allOf: [ref("Loop")], default: {} } } },
    Pet: { discriminator: "kind", required: ["kind"] },
    Cat: { allOf: [ref("Pet"), withDefault] },
  });
  expect(await send(sent)).toEqual(got);
});

test("two parts that both recurse do not double the work at each level", async () => {
  const part = () => ({ properties: { next: { allOf: [ref("Node")], default: {} } } });
  const nested = (depth) => (depth === 0 ? {} : { next: nested(depth - 1) });
  const send = await serveBody(ref("Node"), { Node: { allOf: [part(), part()] } });
  expect(await send(nested(90))).toEqual(nested(91));
});

test("a model may contain itself, and a chain of models may be long", async () => {
  const model = (n) => [
    `M${n}`,
    {
      properties: {
        v: { maximum: 1 },
        next: { items: ref(`M${(n + 1) % 2000}`) },
        self: { ...ref(`M${n}`), "x-nullable": true },
      },
    },
  ];
  const send = await serveBody(
    ref("M0"),
    Object.fromEntries(Array.from({ length: 2000 }, (_, n) => model(n))),
  );
  expect(await send({ self: { self: null } })).toEqual({ self: { self: null } });
  expect(await send({ next: [{}, { self: { v: 2 } }] })).toMatch(/^422 608 next.1.self.v in body/);
});

describe("a discriminator", () => {
  const definitions = {
    Pet: {
      discriminator: "kind",
      required: ["kind", "name"],
      properties: { kind: { type: "string" } },
    },
    Cat: {
      allOf: [
        ref("Pet"),
        { required: ["lives"], properties: { lives: { type: "integer" }, friend: ref("Pet") } },
      ],
    },
    Lion: { allOf: [ref("Cat"), { required: ["mane"] }], "x-class": "lion" },
  };
  test.each([
    [{ kind: "Pet", name: "a" }, undefined],
    [{ kind: "lion", name: "a", lives: 1, mane: 1 }, undefined],
    [{ name: "a" }, "422 602 kind in body is required"],
    [{ kind: "Dog", name: "a" }, "422 606 kind in body should be one of [Pet Cat lion]"],
    [{ kind: "Cat", name: "a" }, "422 602 lives in body is required"],
    [{ kind: "lion", lives: 1, mane: 1 }, "422 602 name in body is required"],
    [{ kind: "Cat", lives: "9" }, "400 400 lives in body must be of type integer"],
    [
      { kind: "Cat", name: "a", lives: 1, friend: { kind: "Cat", name: "b" } },
      "422 602 friend.lives in body is required",
    ],
  ])("%j", async (pet, fault) => {
    expect(await (await serveBody(ref("Pet"), definitions))(pet)).toEqual(fault ?? pet);
  });
});

const uuid = (version) => `a8098c1a-f86e-${version}1da-bd1a-00112444be1e`;
test.each([
  ["byte", "aGk=", "aGk=\n!"],
  ["date", "2024-02-29", "2026-02-29"],
  ["date-time", "2026-03-30T19:57:59.8-07:00", "2026-02-30T19:57:59Z"],
  ["date-time", "2026-03-30t19:57:59z", "2026-03-30T19:57:59"],
  ["email", "a@example.com", "a@"],
  ["hostname", "example.com", "-a.com"],
  ["ipv4", "10.0.0.1", "10.0.0.256"],
  ["ipv6", "::1", ":::1"],
  ["uri", "https://example.com/a?b", "/a b"],
  ["uuid", uuid(1), "a8098c1a"],
  ...[3, 4, 5, 7].map((version) => [`uuid${version}`, uuid(version), uuid(1)]),
  ["ulid", "01ARZ3NDEKTSV4RRFFQ69G5FAV", "81ARZ3NDEKTSV4RRFFQ69G5FAV"],
  ["isbn", "0-306-40615-2", "0-306-40615-3"],
  ["isbn10", "0306406152", "9780306406157"],
  ["isbn13", "978-0-306-40615-7", "0306406152"],
  ["creditcard", "4111-1111-1111-1111", "4111-1111-1111-1112"],
  ["ssn", "111-11-1111", "111-111-111"],
  ["hexcolor", "#FfF", "#ffff"],
  ["rgbcolor", "rgb(255, 0,0)", "rgb(256,0,0)"],
  ["mac", "01:02:03:04:05:0a", "01:02:03:04:05"],
  ["cidr", "192.0.2.0/24", "192.0.2.0/33"],
  ["cidr", "2001:db8::/32", "2001:db8::"],
  ["duration", "1h30.5m", "90"],
  ["duration", "3 days", "3 fortnights"],
  ["bsonobjectid", "507f1f77bcf86cd799439011", "0x7f1f77bcf86cd799439011"],
  ["shout", "HI", "hi"],
  ["float", 1e38, 1e39],
])("the format %s takes %s and not %s", async (format, good, bad) => {
  const send = await serveBody({ format });
  expect([await send(good), await send(bad)]).toEqual([
    good,
    `422 601 it in body must be of type ${format}`,
  ]);
  if (typeof good !== "string" || format === "shout") return;
  for (const filler of ["1", "a", "a.", "1 "]) {
    const long = `${good.slice(0, 8)}${filler.repeat(400_000)}\n<`;
    expect(await send(long)).toMatch(/^422 601/);
  }
});

test.each(["password", "unheard-of", "constructor", "int64"])(
  "the string format %s restricts nothing",
  async (format) => {
    expect(await (await serveBody({ type: "string", format }))("x")).toBe("x");
  },
);
