import { writeFiles } from "../disk/apply.js";
import { tanglePart } from "../expand/part.js";
import { count, say } from "../report.js";
import { type BookOptions, openBook } from "./open-book.js";

export interface TangleOptions extends BookOptions {
  readonly force?: boolean;
}

export async function run(paths: readonly string[], options: TangleOptions): Promise<void> {
  const { project, part } = await openBook(paths, options);
  const files = tanglePart(project.book, part);
  const { out, changes } = await writeFiles({ ...options, project, part, files });

  const lines = changes.map(
    ({ wanted, path }) => `${wanted ? "wrote" : "removed"} ${out.shown(path)}`,
  );
  const label = project.book.lastPart > 0 ? `part ${part}: ` : "";
  say([...lines, `${label}${count(files.length, "file")}, ${changes.length} changed`].join("\n"));
}
