import type { Contract } from "./generated/api.js";
import type { Api, Flags, FlagValues } from "./restapi/index.js";
import { createHandlers } from "./timeofday/handlers.js";
import { findZone, type Zone } from "./timeofday/zones.js";

export const flags = {
  timezone: {
    short: "t",
    placeholder: "ZONE",
    description: "the zone for requests that name none",
    group: "Time Of Day Service Options",
    env: "GOTIME_DEFAULT_TIMEZONE",
    default: "UTC",
    parse: parseZone,
  },
} satisfies Flags;

function parseZone(name: string): Zone {
  const zone = findZone(name);
  if (!zone) throw new Error(`unknown time zone "${name}"`);
  return zone;
}

export function configure(api: Api<Contract>, options: FlagValues<typeof flags>): void {
  const { getTime, postTime } = createHandlers(options.timezone);
  api.handle("getTime", (params) => getTime(params, Date.now()));
  api.handle("postTime", (params) => postTime(params, Date.now()));
}
