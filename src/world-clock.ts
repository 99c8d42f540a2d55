import { createClient } from "./generated/client.js";

const baseUrl = process.env.TIMEOFDAY_URL ?? "http://localhost:8080/timeofday/v1";
const client = createClient({ baseUrl });

async function timeIn(timezone: string): Promise<string> {
  const result = await client.getTime({ timezone });
  if (result.status === 200) return result.body.timeofday;
  process.exitCode = 1;
  return result.body.message;
}

try {
  for (const timezone of process.argv.slice(2)) {
    console.log(`${timezone.padEnd(19)} ${await timeIn(timezone)}`);
  }
} catch (error) {
  console.error(`No answer from ${baseUrl}: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
