export type { Api, Context, Handler } from "./api.js";
export { ApiError } from "./api-error.js";
export type { Flags, FlagValues } from "./flags.js";
export { serve, startServer } from "./serve.js";
export type { RunningServer } from "./start.js";
