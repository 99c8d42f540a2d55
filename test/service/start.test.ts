import { expect, test } from "vitest";
import { holdPort, request } from "../support/http.js";
import { background, SERVING } from "../support/process.js";
import { binPath, sandbox } from "../support/sandbox.js";

const SERVER = binPath("timeofday-server");
const variable = (zone) => ({ GOTIME_DEFAULT_TIMEZONE: zone });

test.each([
  [[], {}, "+0000 UTC"],
  [[], variable(""), "+0000 UTC"],
  [[], variable("Asia/Tokyo"), "+0900 JST"],
  [["-t", "Asia/Kolkata"], variable("Asia/Tokyo"), "+0530 IST"],
  [["--timezone=Asia/Kolkata"], variable("Nowhere"), "+0530 IST"],
  [["-t", "Local"], { TZ: ":Asia/Tokyo" }, "+0900 JST"],
  [["-t", "Local"], { TZ: "ABC-3" }, "+0300 Local"],
])("the default zone with %j and %j", async (args, env, zone) => {
  const server = background(SERVER, args, { env: { ...env, PORT: "0" }, cwd: sandbox().dir });
  const url = await server.next(/^Serving timeofday at (http:\/\/127\.0\.0\.1:\d+)\n/);
  expect((await request(url, "/timeofday/v1/time")).body.timeofday).toContain(` ${zone}`);
});

test.each([
  [["-t", "Mars"], {}, '--timezone: unknown time zone "Mars"\n'],
  [[], variable("Mars"), 'GOTIME_DEFAULT_TIMEZONE: unknown time zone "Mars"\n'],
  [["--port", "http"], {}, '--port: "http" is not a port from 0 to 65535\n'],
  [["--timzone", "UTC"], {}, "unknown option '--timzone'\n(Did you mean --timezone?)\n"],
])("%j with %j stops the start", (args, env, message) => {
  expect(sandbox().run(SERVER, args, { env })).toMatchObject({
    status: 2,
    stdout: "",
    stderr: message,
  });
});

test("a port in use is a one-line error", async () => {
  const port = await holdPort();
  const { status, stderr } = sandbox().run(SERVER, ["--port", String(port)]);
  expect([status, stderr]).toEqual([
    1,
    `cannot listen on 127.0.0.1:${port}: it is already in use; choose another with --port\n`,
  ]);
});

test("--help", () => {
  const { status, stdout } = sandbox().run(SERVER, ["--help"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Time Of Day Service Options:\n {2}-t, --timezone <ZONE>/m);
  expect(stdout).toMatchSnapshot();
});

test("npm start serves, and one Ctrl-C stops it", async () => {
  const server = background("npm", ["start", "--", "--port", "0"]);
  expect((await request(await server.next(SERVING), "/timeofday/v1/time")).status).toBe(200);
  await server.stop("SIGINT");
  expect(server.output()).toContain("Stopped serving timeofday");
});
