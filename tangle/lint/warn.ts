import type { Position } from "../base/fault.js";

/** Takes a warning, whose message reads "cause; remedy". */
export type Warn = (at: Required<Position>, message: string) => void;

/** What lets a fence show something without a warning. */
export const OR_IGNORE = "or mark the fence ignore if it is only shown";
