import { execSync } from "node:child_process";

// The tests run the built bins, as an installed package does.
export function setup() {
  execSync("npm run --silent build", { stdio: "inherit" });
}
