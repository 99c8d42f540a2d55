import type {
  GetTimeParams,
  GetTimeResponse,
  PostTimeParams,
  PostTimeResponse,
} from "../generated/api.js";
import { formatTime } from "./format.js";
import { findZone, type Zone } from "./zones.js";

export function createHandlers(defaultZone: Zone) {
  function tellTime(name: string | undefined, now: number): GetTimeResponse {
    const zone = name === undefined ? defaultZone : findZone(name);
    if (!zone) {
      return { status: 404, body: { code: 404, message: `Time zone not found: ${name}` } };
    }
    return { status: 200, body: { timeofday: formatTime(now, zone) } };
  }

  return {
    getTime(params: GetTimeParams, now: number): GetTimeResponse {
      return tellTime(params.timezone, now);
    },
    postTime(params: PostTimeParams, now: number): PostTimeResponse {
      return tellTime(params.body?.timezone, now);
    },
  };
}
