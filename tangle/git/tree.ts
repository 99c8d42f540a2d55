import { posix } from "node:path";
import { listTree, readBlobs, readObjects, type TreeEntry } from "./git.js";

export const MODE = { file: "100644", program: "100755", link: "120000", submodule: "160000" };

const MOST_LINKS = 40;

/** Where a path leads in a commit. Nothing need be there. */
export interface Place {
  /** Absent if the way leaves the repository. */
  readonly real?: string;
  /** The links on the way. */
  readonly links: readonly string[];
  readonly submodule?: string;
}

/** A commit's files, as a checkout would show them. Paths start from the top, which is ".". */
export class Tree {
  readonly entries: ReadonlyMap<string, TreeEntry>;
  private readonly folders = new Map<string, Set<string>>();
  private readonly targets: ReadonlyMap<string, Buffer>;

  constructor(
    private readonly top: string,
    readonly commit: string,
  ) {
    this.entries = listTree(top, commit);
    for (const path of this.entries.keys()) this.enter(path);
    const links = [...this.entries].filter(([, { mode }]) => mode === MODE.link);
    this.targets = readObjects(top, this.entries, [...new Map(links).keys()]);
  }

  isFile(path = ""): boolean {
    return this.entries.get(path)?.mode.startsWith("100") ?? false;
  }

  isFolder(path = ""): boolean {
    return this.folders.has(path);
  }

  namesIn(folder: string): string[] {
    return [...(this.folders.get(folder) ?? [])].sort();
  }

  read(paths: readonly string[]): Map<string, Buffer> {
    return readBlobs(this.top, this.entries, paths);
  }

  follow(path: string): Place {
    const [steps, links] = [path.split("/"), [] as string[]];
    let real = ".";
    for (let step = steps.shift(); step !== undefined; step = steps.shift()) {
      const next = posix.join(real, step);
      const target = this.targets.get(next)?.toString();
      if (next === ".." || target?.startsWith("/") || links.length > MOST_LINKS) return { links };
      if (this.entries.get(next)?.mode === MODE.submodule) return { links, submodule: next };
      if (target === undefined) {
        real = next;
      } else {
        links.push(next);
        steps.unshift(...target.split("/"));
      }
    }
    return { real, links };
  }

  private enter(path: string): void {
    const folder = posix.dirname(path);
    if (!this.folders.has(folder) && folder !== ".") this.enter(folder);
    const names = this.folders.get(folder) ?? new Set<string>();
    this.folders.set(folder, names.add(posix.basename(path)));
  }
}
