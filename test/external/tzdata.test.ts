// The oracle is the system's tz database, read by zdump and GNU date.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import moment from "moment-timezone";
import { expect, onTestFinished, test, vi } from "vitest";
import * as configuration from "../../src/configure.js";
import { startServer } from "../../src/restapi/index.js";

const source = readFileSync("/usr/share/zoneinfo/tzdata.zi", "utf8");
const systemVersion = /^# version (\w+)/.exec(source)[1];

// Two releases of the database agree about the settled past, but not about what is yet to come.
const isSameRelease = systemVersion === moment.tz.dataVersion;
const names = source
  .match(/(?<=^Z )\S+|(?<=^L \S+ )\S+/gm)
  .filter((name) => isSameRelease || moment.tz.zone(name));
const [FIRST_YEAR, END_YEAR] = isSameRelease ? [2024, 2029] : [2024, 2025];

function instantsOf(name) {
  const dump = execFileSync("zdump", ["-V", "-c", `${FIRST_YEAR},${END_YEAR}`, name], {
    encoding: "utf8",
  });
  // zdump lists the last second before each change, and the first after it.
  const changes = [...dump.matchAll(/ {2}(.*) UT = /g)].map(([, time]) =>
    Date.parse(`${time} UTC`),
  );
  return [Date.UTC(END_YEAR - 1, 0, 15), Date.UTC(END_YEAR - 1, 6, 15), ...changes];
}

test(`every zone is right on both sides of each change (tzdata ${systemVersion})`, async () => {
  const server = await startServer(new URL("../../swagger.yml", import.meta.url), configuration, [
    "--port",
    "0",
  ]);
  onTestFinished(() => vi.useRealTimers() && server.close());
  const wrong = [];
  let asked = 0;
  for (const name of names) {
    const instants = instantsOf(name);
    const input = instants.map((instant) => `@${instant / 1000}\n`).join("");
    // The database makes MET a link to Brussels; Debian's build keeps the retired zone of that name.
    const env = { ...process.env, TZ: `:${name === "MET" ? "Europe/Brussels" : name}` };
    const printed = execFileSync("date", ["-f", "-", "+%F %T %z %Z"], {
      input,
      env,
      encoding: "utf8",
    });
    // date marks "no local time" with a minus before a zero offset.
    const expected = printed.replaceAll("-0000", "+0000").split("\n");
    for (const [index, instant] of instants.entries()) {
      vi.setSystemTime(instant);
      const answer = await fetch(`${server.urls[0]}/timeofday/v1/time?timezone=${name}`);
      const { timeofday } = await answer.json();
      if (timeofday !== expected[index]) wrong.push([name, timeofday, expected[index]]);
      asked++;
    }
  }
  expect(wrong).toEqual([]);
  expect(names.length).toBeGreaterThan(590);
  expect(asked).toBeGreaterThan(names.length * 3);
});
