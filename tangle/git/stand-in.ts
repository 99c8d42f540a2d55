// A repository with the real one's objects and filters, and none of this machine's attributes or
// settings for line ends. What git does to a file there depends on the `.gitattributes` given to it.
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { askGit, type GitOptions, git, gitBytes } from "./git.js";
import type { Repository } from "./repository.js";

export type RunGit = (args: readonly string[], input?: string | Buffer) => Buffer;

const NEUTRAL = [
  "core.attributesFile=",
  "core.autocrlf=false",
  "core.eol=lf",
  "core.safecrlf=false",
  "core.ignoreCase=false",
];

// A filter may name a script in the project, or keep files in the real repository, as LFS does.
const GO_HOME =
  'cd "$TANGLE_TOP" && export GIT_DIR="$TANGLE_GIT_DIR" GIT_WORK_TREE="$TANGLE_TOP" || exit; ';

export class StandIn {
  private options: GitOptions | undefined;

  constructor(
    private readonly repository: Repository,
    private readonly scratch: string,
  ) {}

  /** Runs git in a work tree that has only these files. */
  withFiles(files: ReadonlyMap<string, string | Buffer>): RunGit {
    const folder = mkdtempSync(join(this.scratch, "work-"));
    for (const [path, content] of files) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), content);
    }
    this.options ??= this.create();
    const { config, env } = this.options;
    return (args, input) =>
      gitBytes(folder, args, { input, config, env: { ...env, GIT_WORK_TREE: folder } });
  }

  private create(): GitOptions {
    const { top, gitFolder } = this.repository;
    const answer = git(top, ["rev-parse", "--show-object-format", "--git-path", "objects"]);
    const [format, objects = ""] = answer.split("\n");
    const own = {
      GIT_DIR: join(this.scratch, "git"),
      GIT_WORK_TREE: this.scratch,
      GIT_COMMON_DIR: undefined,
    };
    git(this.scratch, ["init", "-q", "--template=", `--object-format=${format}`], { env: own });
    const env = {
      ...own,
      GIT_OBJECT_DIRECTORY: resolve(top, objects),
      GIT_ATTR_NOSYSTEM: "1",
      GIT_ATTR_SOURCE: undefined,
      TANGLE_TOP: top,
      TANGLE_GIT_DIR: gitFolder,
    };
    return { env, config: [...NEUTRAL, ...filterSettings(top)] };
  }
}

function filterSettings(top: string): string[] {
  const rows = askGit(top, ["config", "-z", "--get-regexp", "^filter\\."]) ?? "";
  return rows
    .split("\0")
    .filter(Boolean)
    .map((row) => {
      const isCommand = /^.*\.(clean|smudge|process)\n./.test(row);
      return row.replace("\n", () => (isCommand ? `=${GO_HOME}` : "="));
    });
}
