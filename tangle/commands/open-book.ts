import { tanglePart } from "../expand/part.js";
import type { Wanted } from "../plan/snapshot.js";
import { choosePart, loadProject, type Project } from "../read/load.js";
import { warn } from "../terminal/report.js";

/** What most commands are told on the command line. */
export interface BookOptions {
  readonly part?: number;
  readonly out?: string;
  readonly expandTabs?: boolean;
}

export async function openBook(
  paths: readonly string[],
  options: BookOptions,
): Promise<{ project: Project; part: number }> {
  const project = await loadProject(process.cwd(), paths, options.expandTabs);
  warn(project.warnings);
  return { project, part: choosePart(project, options.part) };
}

export function wantedOf({ book, settings }: Project, part: number): Wanted {
  return { book, part, files: tanglePart(book, part), pinned: settings.part };
}
