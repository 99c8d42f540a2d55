import { expect, test } from "vitest";
import { oneOperation, restapi, serveSpec } from "../support/api.js";
import { sandbox } from "../support/sandbox.js";

test.each([
  [["application/octet-stream"], "application/octet-stream"],
  [["image/jpeg", "image/png"], "image/png"],
  [["image/*"], "image/png"],
])("to an operation that consumes %j, a PNG goes as %s", async (consumes, sent) => {
  const parameters = [{ name: "it", in: "body", schema: { type: "string", format: "binary" } }];
  const spec = oneOperation({ consumes, parameters });
  const box = sandbox({ "swagger.yml": JSON.stringify(spec) });
  restapi(box, "generate", "client");
  const { createClient } = await import(box.path("src/generated/client.ts"));
  const { url } = await serveSpec(spec, (api) =>
    api.handle("it", ({ it }) => ({ status: 200, body: it.type })),
  );
  const it = new Blob(["x"], { type: "image/png" });
  expect(await createClient({ baseUrl: url }).it({ it })).toMatchObject({
    status: 200,
    body: sent,
  });
});
