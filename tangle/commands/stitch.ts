import { type Fault, formatPosition } from "../base/fault.js";
import { remember } from "../disk/apply.js";
import { OutputFolder } from "../disk/output-folder.js";
import { saveChapters } from "../edit/chapters.js";
import { tanglePart } from "../expand/part.js";
import { partsUsing } from "../expand/unused.js";
import { partOnDisk } from "../locate/part-on-disk.js";
import { positionIn } from "../model/book.js";
import { findEditedFiles } from "../stitch/edited-files.js";
import { stitch } from "../stitch/stitch.js";
import { count, say, warn } from "../terminal/report.js";
import { openBook } from "./open-book.js";
import type { TangleOptions } from "./tangle.js";

export async function run(paths: readonly string[], options: TangleOptions): Promise<void> {
  const { project } = await openBook(paths, options);
  const out = new OutputFolder(project, options.out);
  const part = partOnDisk(project, out, options.part);
  const search = {
    project,
    part,
    out,
    files: tanglePart(project.book, part),
    force: options.force,
  };
  const warnings: Fault[] = [];
  const edited = await findEditedFiles(search, warnings);
  warn(warnings);
  if (edited.size === 0) return say("no file has edits to stitch");

  const { chapters, definitions, files } = await stitch(search, edited);
  saveChapters(project.cwd, chapters);
  const editedPaths = new Set([...edited.keys()].map(({ path }) => path));
  await remember(
    out,
    part,
    files.filter(({ path }) => editedPaths.has(path)),
  );

  const users = partsUsing(project.book);
  for (const definition of definitions) {
    const others = users.get(definition)?.filter((other) => other !== part && other > 0) ?? [];
    const note =
      others.length > 0
        ? `, shared with part${others.length > 1 ? "s" : ""} ${others.join(", ")}`
        : "";
    say(`${formatPosition(positionIn(definition))}: changed <<${definition.name}>>${note}`);
  }
  say(`stitched ${count(edited.size, "file")} into ${count(chapters.size, "chapter")}`);
}
