import { closeSync, openSync, readSync, statSync, writeFileSync } from "node:fs";
import { inMegabytes, MAX_COMMAND_OUTPUT_BYTES } from "../base/limits.js";
import { withoutHarness } from "./harness.js";

/** One command's output. A file keeps both streams in order, and a child cannot hold it open. */
export class Log {
  private taken = 0;

  constructor(readonly path: string) {
    writeFileSync(path, "");
  }

  size(): number {
    return statSync(this.path, { throwIfNoEntry: false })?.size ?? 0;
  }

  /** Why the command must be stopped, if it must. */
  excess(): string | undefined {
    if (this.size() <= MAX_COMMAND_OUTPUT_BYTES) return undefined;
    return `printed more than ${inMegabytes(MAX_COMMAND_OUTPUT_BYTES)}`;
  }

  all(): string {
    this.taken = 0;
    return this.news();
  }

  /** What has come since the last look. */
  news(): string {
    const length = Math.min(this.size(), MAX_COMMAND_OUTPUT_BYTES) - this.taken;
    if (length <= 0) return "";
    const [bytes, file] = [Buffer.alloc(length), openSync(this.path, "r")];
    const read = readSync(file, bytes, 0, length, this.taken);
    closeSync(file);
    this.taken += read;
    return withoutHarness(bytes.toString("utf8", 0, read));
  }
}
