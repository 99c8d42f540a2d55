import { setFlagsFromString } from "node:v8";

// V8 complains of a flag that it does not know, so a later Node is left as it is.
const LAST_KNOWN_NODE = 26;

/**
 * Sets V8 up for one short run that keeps most of what it reads. By default it spends much of
 * such a run on growing the young heap, and on compiling code that is about to finish.
 * Call it once Node's own modules are loaded: with other flags, their compiled code is not reused.
 */
export function tuneForOneRun(): void {
  const node = Number.parseInt(process.versions.node, 10);
  if (node > LAST_KNOWN_NODE) return;
  // Only flags that V8 reads afresh at each use are safe to change while it runs.
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--no-turbo-inlining");
  setFlagsFromString(
    node === 20 ? "--interrupt-budget=200000" : "--invocation-count-for-turbofan=10000",
  );
}
