import { outputsOf } from "../expand/outputs.js";
import { tanglePart } from "../expand/part.js";
import type { Wanted } from "../plan/snapshot.js";
import { expectChunks } from "../read/expect-chunks.js";
import { choosePart, loadProject, type Project } from "../read/load.js";
import { refuseWarningsIfStrict } from "../read/strict.js";
import { warn } from "../terminal/report.js";

/** What most commands are told on the command line. */
export interface BookOptions {
  readonly part?: number;
  readonly out?: string;
  readonly expandTabs?: boolean;
  /** Set by a command that has nothing to do in a book with no chunks. */
  readonly needsChunks?: boolean;
}

export async function openBook(
  paths: readonly string[],
  options: BookOptions,
): Promise<{ project: Project; part: number }> {
  const loaded = await loadProject(process.cwd(), paths, options.expandTabs);
  const project = options.needsChunks ? expectChunks(loaded) : loaded;
  if (!project.settings.strict) warn(project.warnings);
  const part = choosePart(project, options.part);
  refuseWarningsIfStrict(project, part);
  return { project, part };
}

export function wantedOf({ book, settings }: Project, part: number): Wanted {
  const files = tanglePart(book, part);
  return { book, part, files, outputs: outputsOf(book, part, files), pinned: settings.part };
}
