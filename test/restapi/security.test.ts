import { expect, test } from "vitest";
import { echo, oneOperation, serveSpec } from "../support/api.js";

const securityDefinitions = {
  login: { type: "basic" },
  key: { type: "apiKey", in: "header", name: "X-Key" },
  ticket: { type: "apiKey", in: "query", name: "ticket" },
  oauth: { type: "oauth2", flow: "application", tokenUrl: "https://example.com", scopes: {} },
  forgotten: { type: "apiKey", in: "header", name: "X-Key" },
};

const start = (security, operation = {}) =>
  serveSpec(
    oneOperation({ security, ...operation }, { securityDefinitions, security: [{ key: [] }] }),
    (api) => {
      api.authenticate("login", (user, password) => (password === "p:é" ? user : undefined));
      api.authenticate("key", async (key) => key === "good" && "keyholder");
      api.authenticate("ticket", (ticket) => (ticket === "good" ? "guest" : null));
      api.authenticate("oauth", (token) =>
        token === "bad" ? undefined : { principal: "app", scopes: token.split("+") },
      );
      api.handle("it", (_, { principal }) => echo(principal ?? "stranger"));
    },
  );

const basic = (text) => ({ authorization: `basic ${Buffer.from(text).toString("base64")}` });
const bearer = (token) => ({ authorization: `Bearer ${token}` });
const KEY = { "x-key": "good" };

test.each([
  [undefined, {}, "", 401],
  [undefined, KEY, "", "keyholder"],
  [undefined, { "x-key": "bad" }, "", 401],
  [[], {}, "", "stranger"],
  [[{ login: [] }], basic("ann:p:é"), "", "ann"],
  [[{ login: [] }], basic("ann:no"), "", 401],
  [[{ login: [] }], { authorization: "Basic !" }, "", 401],
  [[{ ticket: [] }], {}, "ticket=good", "guest"],
  [[{ ticket: [] }], { ticket: "good" }, "ticket=bad", 401],
  [[{ oauth: ["r", "w"] }], bearer("r+w+x"), "", "app"],
  [[{ oauth: ["r"] }], {}, "access_token=r", "app"],
  [[{ oauth: ["r", "w"] }], bearer("r"), "", 403],
  [[{ oauth: ["r"] }], bearer("bad"), "", 401],
  [[{ oauth: ["w"] }, { oauth: ["r"] }], bearer("r"), "", "app"],
  [[{ oauth: ["w"] }, { key: [] }], bearer("r"), "", 403],
  [[{ oauth: ["w"] }, { key: [] }], { ...bearer("r"), ...KEY }, "", "keyholder"],
  [[{ key: [], login: [] }], KEY, "", 401],
  [[{ key: [], login: [] }], { ...KEY, ...basic("ann:p:é") }, "", "keyholder"],
  [[{ oauth: ["w"], key: [] }], bearer("r"), "", 401],
  [[{}, { key: [] }], {}, "", "stranger"],
  [[{}, { key: [] }], KEY, "", "keyholder"],
  [[{}, { key: [] }], { "x-key": "bad" }, "", 401],
  [[{ forgotten: [] }], KEY, "", 401],
  [[{ undefinedScheme: [] }], KEY, "", 401],
])("%j with %j and ?%s gives %s", async (security, headers, query, expected) => {
  const { status, body } = await (await start(security))(`/it?${query}`, {
    method: "POST",
    headers,
  });
  expect(status === 200 ? body : status).toBe(expected);
});

test("a stranger is challenged before anything else is looked at", async () => {
  const parameters = [{ name: "body", in: "body", required: true, schema: {} }];
  const ask = await start([{ login: [] }, { oauth: [] }], { parameters });
  const { status, headers } = await ask("/it", { body: "{", headers: { accept: "text/html" } });
  expect([status, headers["www-authenticate"]]).toEqual([
    401,
    'Basic realm="Test", Bearer realm="Test"',
  ]);
});

test.each([[{ key: [] }], [[null]], [["key"]], [[[]]], [[{ oauth: "write" }]]])(
  "a misshapen security: %j opens no door",
  async (security) => {
    await expect(start(security)).rejects.toThrow(/spec.json:1:\d+: security must be a list/);
  },
);
