// `npm run generate`, which must also pass at part 0, where there is no spec yet.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

if (existsSync("swagger.yml")) {
  const args = ["--import", "tsx", "src/restapi/cli.ts", "generate", "client"];
  process.exitCode = spawnSync(process.execPath, args, { stdio: "inherit" }).status ?? 1;
} else {
  console.log("There is no swagger.yml yet. Part 1 writes it.");
}
