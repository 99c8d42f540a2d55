// Runs after `npm ci`, before `npm pack`, and when the package is installed from git.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import "./build.js";

// Everything goes to standard error, since scripts read the output of `npm pack`.
const succeeds = (...args: string[]): boolean =>
  spawnSync(process.execPath, args, { stdio: [0, 2, 2] }).status === 0;

// An editor needs the types, but a half-typed spec is no reason to fail an install.
succeeds("--import", "tsx", "scripts/generate.ts");

// Without a .git of its own, this folder may lie inside someone else's repository.
if (existsSync(".git") && !succeeds("dist/tangle/bin/tangle.cjs", "tags")) {
  console.error("The part tags were not made. `npm run tags` tries again.");
}
