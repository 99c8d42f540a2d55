const MEGABYTE = 1024 * 1024;

export const MAX_CHAPTER_BYTES = 64 * MEGABYTE;
export const MAX_OUTPUT_BYTES = 256 * MEGABYTE;
export const MAX_COMMAND_OUTPUT_BYTES = 16 * MEGABYTE;
export const MAX_REFERENCE_DEPTH = 1000;
export const MAX_MARKDOWN_DEPTH = 200;
export const MAX_FRONT_MATTER_LINES = 100_000;
export const MAX_REFERENCE_FAULTS = 1000;
export const MAX_WARNINGS = 100;
/** Between SIGTERM and SIGKILL, for what `verify` has started. */
export const SECONDS_TO_STOP = 2;

export function inMegabytes(bytes: number): string {
  return `${bytes / MEGABYTE} MB`;
}
