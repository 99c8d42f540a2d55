import { afterAll, beforeAll, expect, test } from "vitest";
import { connect, request } from "../support/http.js";
import { launch, SERVING } from "../support/process.js";
import { binPath } from "../support/sandbox.js";

const TIME = "/timeofday/v1/time";
const get = (target) => `GET ${target} HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n`;
const post = (body, framing = `Content-Length: ${body.length}`) =>
  `POST ${TIME} HTTP/1.1\r\nHost: x\r\nConnection: close\r\nContent-Type: application/json\r\n${framing}\r\n\r\n${body}`;

const server = launch(process.execPath, [
  binPath("timeofday-server"),
  ...["--port", "0", "--read-timeout", "1s", "--max-body-size", "100kB"],
]);
let url = "";
beforeAll(async () => {
  url = await server.next(SERVING);
});
afterAll(() => server.stop());

async function expectUnharmed() {
  expect((await request(url, TIME)).status).toBe(200);
  expect(server.output()).toBe(`Serving timeofday at ${url}\n`);
}

test.each([
  ["a body that will be too large", post("", "Content-Length: 100001"), 413],
  [
    "a body that grows too large",
    post(`186a1\r\n${" ".repeat(100_001)}\r\n0\r\n\r\n`, "Transfer-Encoding: chunked"),
    413,
  ],
  ["deep nesting", post(`{"timezone":"UTC","a":${"[".repeat(40_000)}${"]".repeat(40_000)}}`), 400],
  ["a __proto__ key", post('{"__proto__":{"timezone":"UTC"}}'), 400],
  ["a zone named __proto__", get(`${TIME}?timezone=__proto__`), 404],
  ["bad percent-encoding in the query", get(`${TIME}?timezone=%E0%A4%A`), 400],
  ["bad percent-encoding in the path", get("/timeofday/%"), 400],
  ["bad chunks", post("zz\r\n", "Transfer-Encoding: chunked"), 400],
  ["an odd expectation", post("", "Expect: tea"), 417],
  ["not HTTP", "\x16\x03\x01hello\r\n\r\n", 400],
  ["headers that never end", `GET ${TIME} HTTP/1.1\r\nHost:`, 408],
  ["a body that never ends", post("{", "Content-Length: 20"), 408],
])("%s gets a JSON error, and the next request is served", async (_, bytes, status) => {
  const { socket, ended } = await connect(url);
  socket.write(bytes);
  const [head, body] = (await ended).split("\r\n\r\n");
  expect([head.split(" ")[1], JSON.parse(body).code]).toEqual([`${status}`, status]);
  const { paths } = (await request(url, "/swagger.json")).body;
  expect(paths["/time"].post.responses).toHaveProperty(`${status}`);
  await expectUnharmed();
});

test.each([get(TIME), post("{", "Content-Length: 20"), get("/timeofday/v1/docs/swagger-ui.js")])(
  "a client that goes away does no harm: %#",
  async (bytes) => {
    for (const leave of ["destroy", "resetAndDestroy"]) {
      const { socket, ended } = await connect(url);
      socket.write(bytes, () => socket[leave]());
      await ended;
    }
    await expectUnharmed();
  },
);

test("a client that sends several requests and closes its side gets every answer, in order", async () => {
  const { socket, ended } = await connect(url);
  const kept = (zone) => get(`${TIME}?timezone=${zone}`).replace("close", "keep-alive");
  socket.end(kept("Asia/Tokyo") + kept("UTC") + post('{"timezone":"Etc/GMT"}'));
  expect((await ended).match(/\w+(?="\})/g)).toEqual(["JST", "UTC", "GMT"]);
});
