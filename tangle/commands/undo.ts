import { fail } from "../base/fault.js";
import { readLastRun } from "../disk/past-run.js";
import { transact } from "../disk/transaction.js";
import { planUndo } from "../plan/undo.js";
import { say } from "../terminal/report.js";

export async function run(): Promise<void> {
  const readRun = () =>
    readLastRun(process.cwd()) ??
    fail("there is nothing to undo: no run from this folder has replaced text that was yours");
  const { command, changes } = await transact(readRun().scope, () => {
    const { run, snapshot } = readRun();
    return { ...planUndo(run, snapshot), command: run.command };
  });
  const restored = changes.filter(({ isNote }) => !isNote);
  for (const { shown } of restored) say(`restored ${shown}`);
  say(
    restored.length > 0
      ? `undid ${command}`
      : `all is already as it was before ${command}; undo again to go further back`,
  );
}
