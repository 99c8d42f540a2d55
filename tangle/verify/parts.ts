import { mkdirSync, mkdtempSync } from "node:fs";
import { basename, join } from "node:path";
import { outputsOf } from "../expand/outputs.js";
import { tanglePart } from "../expand/part.js";
import { createLocator } from "../locate/locator.js";
import { createRewriter } from "../locate/rewrite.js";
import type { Transcript } from "../parse/transcripts.js";
import type { Project } from "../read/load.js";
import { runChecks } from "./checks.js";
import { readersEnvironment } from "./environment.js";
import { type Findings, together } from "./findings.js";
import { mayUseFixedPort } from "./fixed-ports.js";
import { choosePorts } from "./ports.js";
import { listProjectFiles } from "./project-files.js";
import { copyProjectFiles, linkPackages, writeOutputs } from "./scratch.js";
import { runSideBySide } from "./side-by-side.js";
import type { Stage } from "./stage.js";
import { runTranscripts } from "./transcript-run.js";
import { openWorkspace, removeFolder } from "./workspace.js";

/** Builds each part in a scratch folder, and runs its setup, checks and transcripts there. */
export async function verifyParts(
  project: Project,
  parts: readonly number[],
  transcripts: readonly Transcript[],
  say: (line: string) => void,
): Promise<Findings> {
  const { book, settings } = project;
  const others = listProjectFiles(project);
  const workspace = openWorkspace();
  let queue: Promise<unknown> = Promise.resolve();

  const follow = (own: readonly Transcript[], stage: Stage): Promise<Findings> => {
    const run = () => runTranscripts(own, stage);
    if (!own.some((transcript) => mayUseFixedPort(transcript, settings.ports))) return run();
    const turn = queue.then(run, run);
    queue = turn;
    return turn;
  };
  const verifyPart = async (part: number, tell: typeof say): Promise<Findings> => {
    tell(book.lastPart > 0 ? `part ${part}` : "the book");
    const notes = mkdtempSync(join(workspace, "part-"));
    const announce = (line: string): void => tell(`  ${line}`);
    const stage = await prepareStage(project, others, { part, notes, announce });
    const own = transcripts.filter(({ chapter }) => (chapter.part || book.lastPart) === part);
    let findings = await runChecks("setup", stage);
    for (const next of [() => runChecks("verify", stage), () => follow(own, stage)]) {
      if (findings.failures.length === 0) findings = together([findings, await next()]);
    }
    stage.ports.release();
    removeFolder(notes);
    return findings;
  };
  return together(await runSideBySide(parts, verifyPart, say));
}

/** Fills a folder with what a reader would have at this part's tag, uncommitted edits included. */
async function prepareStage(
  project: Project,
  others: readonly string[],
  given: Pick<Stage, "part" | "notes" | "announce">,
): Promise<Stage> {
  const { cwd, book, settings } = project;
  const { part, notes } = given;
  const folder = join(notes, "copy", basename(cwd) || "book");
  const texts = book.chapters.map(({ text }) => text);
  const ports = await choosePorts(settings.ports, texts);
  const files = tanglePart(book, part);
  const hasOwnPackages = settings.setup !== undefined;
  mkdirSync(folder, { recursive: true });
  writeOutputs(folder, outputsOf(book, part, files), ports);
  copyProjectFiles(folder, project, others, part, ports);
  if (!hasOwnPackages) linkPackages(cwd, folder);
  const locate = createLocator(() => undefined);
  const relocate = createRewriter(files, { root: folder, cwd: folder }, locate);
  const env = readersEnvironment({ hasOwnPackages });
  return { ...given, folder, env, settings, ports, relocate };
}
