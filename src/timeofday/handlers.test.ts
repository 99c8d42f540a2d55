import { expect, test } from "vitest";
import { createHandlers } from "./handlers.js";
import { UTC } from "./zones.js";

const { getTime, postTime } = createHandlers(UTC);

const NOON = Date.parse("2026-03-30T12:00:00.250Z");
const told = (timeofday: string) => ({ status: 200, body: { timeofday } });

test("tells the time in the zone that is asked for", () => {
  const inTokyo = told("2026-03-30 21:00:00.25 +0900 JST");
  expect(getTime({ timezone: "Asia/Tokyo" }, NOON)).toEqual(inTokyo);
  expect(postTime({ body: { timezone: "Asia/Tokyo" } }, NOON)).toEqual(inTokyo);
});

test("falls back on UTC", () => {
  expect(postTime({}, NOON)).toEqual(told("2026-03-30 12:00:00.25 +0000 UTC"));
});

test("refuses a zone that does not exist", () => {
  expect(getTime({ timezone: "Mars/Olympus" }, NOON).status).toBe(404);
});

test("follows the clocks into summer time", () => {
  const jump = Date.parse("2026-03-08T10:00:00Z");
  const params = { timezone: "America/Los_Angeles" };
  expect(getTime(params, jump - 1)).toEqual(told("2026-03-08 01:59:59.999 -0800 PST"));
  expect(getTime(params, jump)).toEqual(told("2026-03-08 03:00:00 -0700 PDT"));
});

test("keeps a default for each set of handlers", () => {
  const lunar = createHandlers(() => ({ offset: 90, abbreviation: "MOON" }));
  expect(lunar.getTime({}, NOON)).toEqual(told("2026-03-30 13:30:00.25 +0130 MOON"));
  expect(getTime({}, NOON)).toEqual(told("2026-03-30 12:00:00.25 +0000 UTC"));
});
