// Builds dist/, which the package's bins and exports point into.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, existsSync, readFileSync, rmSync } from "node:fs";

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"], {
  stdio: "inherit",
});

// Part 0 has neither a spec nor a server yet.
if (existsSync("swagger.yml")) copyFileSync("swagger.yml", "dist/swagger.yml");
const { bin } = JSON.parse(readFileSync("package.json", "utf8")) as { bin: Record<string, string> };
for (const path of Object.values(bin).filter(existsSync)) chmodSync(path, 0o755);
