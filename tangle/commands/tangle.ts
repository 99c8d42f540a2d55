import { resolve } from "node:path";
import { writeFiles } from "../disk/apply.js";
import { tanglePart } from "../expand/part.js";
import type { Request } from "../plan/plan.js";
import { tuneForOneRun } from "../terminal/engine.js";
import { count, say } from "../terminal/report.js";
import { type BookOptions, openBook } from "./open-book.js";

export interface TangleOptions extends BookOptions {
  readonly force?: boolean;
  readonly watch?: boolean;
}

export async function run(paths: readonly string[], options: TangleOptions): Promise<void> {
  const prepare = async () => {
    const { project, part } = await openBook(paths, options);
    return { ...options, project, part, files: tanglePart(project.book, part) };
  };
  if (!options.watch) {
    tuneForOneRun();
    return write(await prepare());
  }

  const outputs = new Set<string>();
  const build = async (): Promise<void> => {
    const request = await prepare();
    // The outputs are watched even if they cannot be written: undoing a hand edit frees the run.
    for (const { path } of request.files) outputs.add(resolve(options.out ?? ".", path));
    await write(request);
  };
  await (await import("../terminal/watch.js")).watch(paths, build, outputs);
}

async function write(request: Request): Promise<void> {
  const { project, part, files } = request;
  const { out, changes } = await writeFiles(request);
  const lines = changes.map(
    ({ wanted, path }) => `${wanted ? "wrote" : "removed"} ${out.shown(path)}`,
  );
  const label = project.book.lastPart > 0 ? `part ${part}: ` : "";
  say([...lines, `${label}${count(files.length, "file")}, ${changes.length} changed`].join("\n"));
}
