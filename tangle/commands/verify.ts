import { mkdirSync } from "node:fs";
import { basename, join } from "node:path";
import { formatPosition, TangleError, throwIfAny } from "../base/fault.js";
import { readChapters } from "../disk/snapshot.js";
import { transact } from "../disk/transaction.js";
import { editChapters } from "../edit/chapters.js";
import { faultsOfPart, tanglePart } from "../expand/part.js";
import { createLocator } from "../locate/locator.js";
import { createRewriter } from "../locate/rewrite.js";
import { readTranscript } from "../parse/transcripts.js";
import { planChapters } from "../plan/chapters.js";
import { count, reportError, say } from "../terminal/report.js";
import { type Findings, PartRun } from "../verify/part-run.js";
import { choosePorts } from "../verify/ports.js";
import { fillScratch } from "../verify/scratch.js";
import { openWorkspace, removeFolder } from "../verify/workspace.js";
import { type BookOptions, openBook } from "./open-book.js";

export async function run(
  paths: readonly string[],
  options: BookOptions & { update?: boolean },
): Promise<void> {
  const { project } = await openBook(paths, options);
  const { cwd, book, settings } = project;
  // Part 0 is only the ground that part 1 starts from, unless the book has no other.
  const parts =
    options.part === undefined
      ? book.parts.filter((n) => n > 0 || n === book.lastPart)
      : [options.part];
  const findings: Findings = {
    commands: 0,
    faults: parts.flatMap((part) => faultsOfPart(book, part)),
    mismatches: [],
  };
  const transcripts = book.chapters
    .filter((chapter) => parts.includes(chapter.part || book.lastPart))
    .map((chapter) => readTranscript(book, chapter, findings.faults));
  throwIfAny(findings.faults);

  const notes = openWorkspace();
  const folder = join(notes, "copy", basename(cwd) || "book");
  for (const part of parts) {
    say(book.lastPart > 0 ? `part ${part}` : "the book");
    const ports = await choosePorts(
      settings.ports,
      book.chapters.map(({ text }) => text),
    );
    const files = tanglePart(book, part);
    mkdirSync(folder, { recursive: true });
    fillScratch(folder, project, part, files, ports);
    const relocate = createRewriter(
      files,
      { root: folder, cwd: folder },
      createLocator(() => undefined),
    );
    const runner = new PartRun({ part, folder, notes, settings, ports, relocate }, findings);
    const own = transcripts.filter(({ chapter }) => (chapter.part || book.lastPart) === part);
    for (const transcript of (await runner.check()) ? own : []) await runner.follow(transcript);
    removeFolder(folder);
  }

  const mended = findings.mismatches.filter(({ edit }) => options.update && edit);
  const edits = mended.flatMap(({ edit }) => edit ?? []);
  if (edits.length > 0) {
    await transact({ command: "tangle verify --update", cwd }, () => {
      const chapters = readChapters(project);
      return planChapters(editChapters(chapters, edits), chapters);
    });
  }
  for (const { fault } of mended) say(`updated ${fault.at && formatPosition(fault.at)}`);
  const left = findings.mismatches.filter((mismatch) => !mended.includes(mismatch));
  const faults = [...findings.faults, ...left.map(({ fault }) => fault)];
  const ignored = transcripts.reduce((sum, { ignoredBlocks }) => sum + ignoredBlocks, 0);
  if (faults.length > 0) process.exitCode = reportError(new TangleError(faults));
  say(
    `${count(findings.commands, "command")} run, ${faults.length} failed, ${count(ignored, "block")} ignored`,
  );
}
