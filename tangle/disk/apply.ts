import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { failOnFile, systemErrorCode } from "../base/fault.js";
import type { OutputFile } from "../expand/part.js";
import { STATE_FOLDER } from "../expand/paths.js";
import { makePlan, type Plan, type Request } from "../plan/plan.js";
import type { Difference } from "../plan/survey.js";
import { watchForOtherRuns, withLock } from "./lock.js";
import type { OutputFolder } from "./output-folder.js";
import { removeFile, replaceFiles } from "./replace.js";
import { fingerprint, formatState, parseState, readStateText, STATE_FILE } from "./state.js";

/** Makes the disk agree with one part's files, and returns the plan that it carried out. */
export async function writeFiles(request: Request): Promise<Plan> {
  const given = request.out ?? ".";
  const folder = resolve(request.project.cwd, given);
  // The first plan takes no lock, so that a run with a fault or with nothing to do writes nothing.
  const wasDisturbed = watchForOtherRuns(folder);
  const plan = await makePlan(request).catch((error: unknown) => {
    if (wasDisturbed()) return undefined;
    throw error;
  });
  const isUpToDate = plan?.changes.length === 0;
  if (isUpToDate && plan.state.before === plan.state.after) return plan;
  try {
    return await withLock(plan?.out.root ?? folder, async () => {
      const isCurrent = plan && !wasDisturbed() && readStateText(folder) === plan.state.before;
      const final = isCurrent ? plan : await makePlan(request);
      apply(final);
      return final;
    });
  } catch (error) {
    // With every file up to date, a read-only folder is no reason to fail.
    if (isUpToDate && systemErrorCode(error)) return plan;
    return failOnFile(error, "write", join(given, STATE_FOLDER));
  }
}

/** Records that the chapters now hold all that is in these files, so that they may be replaced. */
export async function remember(
  out: OutputFolder,
  part: number,
  files: readonly OutputFile[],
): Promise<void> {
  await withLock(out.root, async () => {
    const before = readStateText(out.root);
    const written = new Map(parseState(before)?.files);
    for (const { path, text, definition } of files) {
      // The file may still differ in form, as by a byte-order mark or a missing last newline.
      const fingerprints = [...new Set([text, out.read(path) ?? text].map(fingerprint))];
      written.set(path, { chapter: out.pathToChapter(definition.chapter.path), fingerprints });
    }
    const after = formatState({ part, files: written });
    apply({ out, changes: [], state: { before, during: after, after } });
  });
}

function apply({ out, changes, state }: Plan): void {
  const staging = join(out.root, STATE_FOLDER, "staging");
  const attempt = (change: Difference, action: string, step: () => void): void => {
    try {
      step();
    } catch (error) {
      failOnFile(error, action, out.shown(change.path));
    }
  };
  const saveState = (text: string): void => {
    writeFileSync(join(staging, "state"), text);
    renameSync(join(staging, "state"), join(out.root, STATE_FILE));
  };

  repairStateFolder(out.root, staging);
  try {
    // Everything is written aside first, so a full disk stops the run before any file changes.
    const writes = changes.filter((change) => change.wanted);
    writes.forEach((change, index) => {
      attempt(change, "write", () => stage(change, `${staging}/${index}`));
    });
    saveState(state.during);
    for (const change of changes) {
      if (!change.wanted) attempt(change, "remove", () => removeFile(change.target, out.root));
    }
    const folders = new Set<string>();
    writes.forEach((change, index) => {
      attempt(change, "write", () => install(`${staging}/${index}`, change.target, folders));
    });
    if (state.after !== state.during) saveState(state.after);
  } finally {
    discard(staging);
  }
}

function repairStateFolder(root: string, staging: string): void {
  const ignoreFile = join(root, STATE_FOLDER, ".gitignore");
  for (const file of [ignoreFile, join(root, STATE_FILE)]) {
    if (lstatSync(file, { throwIfNoEntry: false })?.isFile() === false) discard(file);
  }
  writeFileSync(ignoreFile, "*\n");
  if (existsSync(staging)) discard(staging);
  mkdirSync(staging);
}

function discard(path: string): void {
  rmSync(path, { recursive: true, force: true });
}

function stage({ wanted, existing }: Difference, staged: string): void {
  if (!wanted) return;
  // With the encoding named, Node writes the text without first copying it to a Buffer.
  writeFileSync(staged, wanted.text, { encoding: "utf8", mode: wanted.executable ? 0o777 : 0o666 });
  if (!existing) return;
  // Keep the permissions that the user gave the file, apart from what `#!` decides.
  const { mode, bytes } = existing;
  const wasScript = bytes.toString("latin1", 0, 2) === "#!";
  const runnable = mode | ((mode & 0o444) >> 2);
  chmodSync(staged, wanted.executable ? runnable : wasScript ? mode & 0o666 : mode);
}

function install(staged: string, target: string, folders: Set<string>): void {
  const folder = dirname(target);
  if (!folders.has(folder)) mkdirSync(folder, { recursive: true });
  folders.add(folder);
  try {
    renameSync(staged, target);
  } catch (error) {
    // The folder is on another device, as a mounted volume is.
    if (systemErrorCode(error) !== "EXDEV") throw error;
    replaceFiles([{ target, content: readFileSync(staged), mode: statSync(staged).mode }]);
  }
}
