import { onTestFinished } from "vitest";
import { startServer } from "../../src/restapi/index.js";
import { request } from "./http.js";
import { binPath, ROOT, sandbox } from "./sandbox.js";

export const OK = { 200: { description: "Fine", schema: {} } };

export const specOf = (rest) => ({
  swagger: "2.0",
  info: { title: "Test", version: "1" },
  paths: {},
  ...rest,
});

/** A spec with one operation, `it`. */
export const oneOperation = (operation, rest = {}, method = "post", path = "/it") =>
  specOf({
    paths: { [path]: { [method]: { operationId: "it", responses: OK, ...operation } } },
    ...rest,
  });

export const echo = (params) => ({ status: 200, body: params });

/** Serves a spec on a free port until the test ends. By default `it` echoes its parameters. */
export async function serveSpec(spec, configure = (api) => api.handle("it", echo), args = []) {
  const path =
    typeof spec === "string"
      ? spec
      : sandbox({ "spec.json": JSON.stringify(spec) }).path("spec.json");
  const server = await startServer(path, { configure }, [
    "--port",
    "0",
    "--graceful-timeout",
    "0",
    ...args,
  ]);
  onTestFinished(() => server.close());
  const [url] = server.urls;
  return Object.assign((target, options) => request(url, target, options), {
    url,
    urls: server.urls,
  });
}

export const restapi = (box, ...args) => box.run(process.execPath, [binPath("restapi"), ...args]);

/** A folder set up as a user's project would be, with this package and its tools installed. */
export function project(files) {
  const compilerOptions = {
    strict: true,
    module: "nodenext",
    target: "es2023",
    noEmit: true,
    skipLibCheck: true,
    types: ["node"],
  };
  const box = sandbox({
    "package.json": '{ "type": "module" }',
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
    ...files,
  });
  box.link("node_modules/timeofday", ROOT);
  for (const name of ["@types", "tsx"])
    box.link(`node_modules/${name}`, `${ROOT}/node_modules/${name}`);
  return box;
}

export const tsc = (box) =>
  box.run(process.execPath, [`${ROOT}/node_modules/typescript/bin/tsc`, "--pretty", "false"]);
