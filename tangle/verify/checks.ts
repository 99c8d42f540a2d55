import { endOfOutput, type Findings, faultOn, nameOf, noFindings } from "./findings.js";
import { Shell } from "./shell.js";
import type { Stage } from "./stage.js";

/** Runs the commands under a key of `book.yml`, as far as the first that fails. */
export async function runChecks(key: "setup" | "verify", stage: Stage): Promise<Findings> {
  const { settings, ports } = stage;
  const findings = noFindings();
  const shell = new Shell(stage);
  try {
    for (const command of settings[key] ?? []) {
      const name = nameOf(command.trim());
      stage.announce(name);
      findings.commands++;
      // A blank line ends a command whose last character is a backslash.
      const text = `${ports.swap(command)}\n`;
      const isWhole = (await shell.parse(text)) === "whole";
      const { limit, status, description, output } = await shell.run(text, { isWhole });
      if (!limit && status === 0) continue;
      const [at, message] = [settings.positionOf(key), `${name} ${limit ?? description}`];
      findings.failures.push({ fault: faultOn(stage, at, message, endOfOutput(stage, output)) });
      break;
    }
  } finally {
    await shell.close();
  }
  return findings;
}
