import { isOutdated } from "../git/tags.js";
import { update } from "../git/update.js";
import { count, say } from "../terminal/report.js";
import { sayWhatMoved } from "./tags.js";

export async function run(paths: readonly string[], options: { from?: string }): Promise<void> {
  const { from, tags, changed } = await update(process.cwd(), paths, options.from);
  sayWhatMoved(tags.filter(isOutdated));
  for (const path of changed) say(`updated ${path}`);
  say(`up to date with ${from}: ${count(changed.length, "file")} changed`);
}
