// `npm run generate`, which must also pass at part 0, where there is no spec yet.
import { existsSync } from "node:fs";

if (existsSync("swagger.yml")) {
  // In this process, since starting another would double the time.
  process.argv.splice(2, Infinity, "generate", "client");
  await import("../src/restapi/cli.js");
} else {
  console.log("There is no swagger.yml yet. Part 1 writes it.");
}
