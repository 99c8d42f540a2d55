// Runs after `npm ci`, before `npm pack`, and when the package is installed from git.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import "./build.js";

// Without a .git of its own, this folder may lie inside someone else's repository.
if (existsSync(".git")) {
  // Everything goes to standard error, since scripts read the output of `npm pack`.
  const { status } = spawnSync(process.execPath, ["dist/tangle/cli.js", "tags"], {
    stdio: [0, 2, 2],
  });
  if (status !== 0) console.error("The part tags were not made. `npm run tags` tries again.");
}
