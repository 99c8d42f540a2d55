import { ROOT, TANGLE } from "./sandbox.js";

/** Runs the tangler with an accident at one `step`: a `kill`, or a `save` of some files. */
export function tangleWithAccident(box, accident, ...args) {
  const node = ["-r", `${ROOT}/test/support/accident.cjs`, TANGLE, ...args];
  const result = box.run(process.execPath, node, { env: { ACCIDENT: JSON.stringify(accident) } });
  return { ...result, happened: result.stdout.includes("accident\n") };
}

/** Tries an accident at each step in turn, each time in a new folder. Gives how many there were. */
export function atEveryStep(prepare, accident, args, judge) {
  for (let step = 0; ; step++) {
    const box = prepare();
    const result = tangleWithAccident(box, { ...accident, step }, ...args);
    if (!result.happened) return step;
    judge(box, result);
  }
}
