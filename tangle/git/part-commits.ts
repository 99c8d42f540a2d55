import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { decode } from "../base/decode.js";
import { collect, type Fault, fail, throwIfAny } from "../base/fault.js";
import { type Output, outputsOf, pathsOf } from "../expand/outputs.js";
import { SETTINGS_FILE, withPart } from "../parse/settings.js";
import { excluder } from "../read/exclude.js";
import { DEFAULT_FOLDER, isChapterPath } from "../read/find-chapters.js";
import type { Project } from "../read/load.js";
import { git, readBlobs, type TreeEntry } from "./git.js";
import { AUTHOR, signature } from "./signature.js";

const SETTINGS_PATH = `${DEFAULT_FOLDER}/${SETTINGS_FILE}`;

type Tree = ReadonlyMap<string, TreeEntry>;
type NewFile = Pick<Output, "path" | "content" | "executable">;

/** Writes a chain of commits, one for each part, and returns their ids. It moves no ref. */
export function commitParts(project: Project, head: string, tree: Tree): Map<number, string> {
  const { cwd, book, settings } = project;
  const filesByPart = tangleEveryPart(project, tree);
  const top = git(cwd, ["rev-parse", "--show-toplevel"]);
  const prefix = git(cwd, ["rev-parse", "--show-prefix"]);
  const date = /^committer .*> (\d+ \S+)$/m.exec(git(cwd, ["cat-file", "commit", head]))?.[1];
  const isExcluded = excluder(settings.exclude);
  const tangled = new Set(pathsOf(book));
  const essential = new Set([SETTINGS_PATH, ...book.chapters.map(({ path }) => path)]);
  const dropped = [...tree.keys()].filter(
    (path) => tangled.has(path) || (isExcluded(path) && !essential.has(path)),
  );

  const scratch = mkdtempSync(join(tmpdir(), "tangle-tags-"));
  // A private index, so that the user's own is never touched.
  const env = { GIT_INDEX_FILE: join(scratch, "index") };
  const commits = new Map<number, string>();
  try {
    let parent = "";
    for (const [part, files] of filesByPart) {
      const ids = storeBlobs(top, scratch, files);
      const entries = [
        ...dropped.map((path) => `0 ${"0".repeat(head.length)}\t${prefix}${path}\0`),
        ...files.map(
          (file, index) =>
            `${file.executable ? 100755 : 100644} ${ids[index]}\t${prefix}${file.path}\0`,
        ),
      ];
      git(top, ["read-tree", "--no-sparse-checkout", head], { env });
      git(top, ["update-index", "-z", "--index-info"], { env, input: entries.join("") });
      const commit = [
        `tree ${git(top, ["write-tree"], { env })}`,
        ...(parent ? [`parent ${parent}`] : []),
        `author ${AUTHOR} ${date}`,
        `committer ${AUTHOR} ${date}`,
        `\nPart ${part}\n\nMade by "tangle tags" from ${head}.\n\n${signature(prefix, part)}\n`,
      ];
      parent = git(top, ["hash-object", "-t", "commit", "-w", "--stdin"], {
        input: commit.join("\n"),
      });
      commits.set(part, parent);
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  return commits;
}

function tangleEveryPart({ cwd, book }: Project, tree: Tree): Map<number, NewFile[]> {
  const saved = readBlobs(cwd, tree, [SETTINGS_PATH]).get(SETTINGS_PATH) ?? Buffer.alloc(0);
  const filesByPart = new Map<number, NewFile[]>();
  const faults: Fault[] = [];
  for (const part of book.parts) {
    try {
      const files = outputsOf(book, part);
      for (const file of files) refuseOverwritingTheBook(file);
      const text = withPart(decode(saved, SETTINGS_PATH), part);
      const asSaved = saved.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text;
      filesByPart.set(part, [
        ...files,
        { path: SETTINGS_PATH, content: asSaved, executable: false },
      ]);
    } catch (error) {
      collect(error, faults);
    }
  }
  throwIfAny(faults);
  return filesByPart;
}

function refuseOverwritingTheBook({ path, at, label }: Output): void {
  if (path === SETTINGS_PATH || (path.startsWith(`${DEFAULT_FOLDER}/`) && isChapterPath(path))) {
    fail(`bad path ${label}: it is a chapter or the book's settings`, at);
  }
}

function storeBlobs(top: string, scratch: string, files: readonly NewFile[]): string[] {
  const paths = files.map(({ content }, index) => {
    const path = join(scratch, String(index));
    writeFileSync(path, content);
    return `${path}\n`;
  });
  const args = ["hash-object", "-w", "--no-filters", "--stdin-paths"];
  return git(top, args, { input: paths.join("") }).split("\n");
}
