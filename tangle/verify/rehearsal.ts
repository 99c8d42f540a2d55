import { mkdirSync, mkdtempSync } from "node:fs";
import { basename, join } from "node:path";
import { type Output, outputsOf } from "../expand/outputs.js";
import { tanglePart } from "../expand/part.js";
import { createLocator } from "../locate/locator.js";
import { createRewriter } from "../locate/rewrite.js";
import type { Book } from "../model/book.js";
import type { Project } from "../read/load.js";
import { runChecks } from "./checks.js";
import { readersEnvironment } from "./environment.js";
import { type Findings, together } from "./findings.js";
import { choosePorts } from "./ports.js";
import { copyProjectFiles, linkPackages, removeOutput, writeOutputs } from "./scratch.js";
import type { Stage } from "./stage.js";
import { removeFolder } from "./workspace.js";

/** What a scratch folder starts with. */
export interface Setting extends Pick<Stage, "label" | "announce"> {
  readonly project: Project;
  readonly workspace: string;
  readonly part: number;
  /** The book to tangle there. Without one, all comes from the project's own files. */
  readonly book?: Book;
  /** The paths to copy from the project. */
  readonly copied: readonly string[];
}

/** Makes the folder hold another book's files, such as a step's. */
export type MoveTo = (book: Book) => void;

/** Fills a folder with what a reader would have, runs `setup` and then the work, and clears it away. */
export async function rehearse(
  { project, workspace, part, book, copied, label, announce }: Setting,
  work: (stage: Stage, moveTo: MoveTo) => Promise<Findings>,
): Promise<Findings> {
  const { cwd, settings } = project;
  const notes = mkdtempSync(join(workspace, "part-"));
  const folder = join(notes, "copy", basename(cwd) || "book");
  const ports = await choosePorts(
    settings.ports,
    project.book.chapters.map(({ text }) => text),
  );
  let written = new Map<string, Output>();
  let rewrite = (text: string): string => text;
  const moveTo: MoveTo = (next) => {
    const files = tanglePart(next, part);
    const outputs = new Map(outputsOf(next, part, files).map((output) => [output.path, output]));
    for (const path of written.keys()) if (!outputs.has(path)) removeOutput(folder, path);
    // A file that the book leaves as it was keeps what the commands have done to it.
    const changed = [...outputs.values()].filter(
      ({ path, content }) => written.get(path)?.content !== content,
    );
    writeOutputs(folder, changed, ports);
    written = outputs;
    rewrite = createRewriter(
      files,
      { root: folder, cwd: folder },
      createLocator(() => undefined),
    );
  };

  try {
    mkdirSync(folder, { recursive: true });
    if (book) moveTo(book);
    copyProjectFiles(
      folder,
      project,
      copied.filter((path) => !written.has(path)),
      part,
      ports,
    );
    const hasOwnPackages = settings.setup !== undefined;
    if (!hasOwnPackages) linkPackages(cwd, folder);
    const env = readersEnvironment({ hasOwnPackages });
    const relocate = (text: string) => rewrite(text);
    const stage = { label, announce, notes, folder, env, settings, ports, relocate };
    const ofSetup = await runChecks("setup", stage);
    return ofSetup.failures.length > 0 ? ofSetup : together([ofSetup, await work(stage, moveTo)]);
  } finally {
    ports.release();
    removeFolder(notes);
  }
}
