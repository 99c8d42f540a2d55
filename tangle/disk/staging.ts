import {
  chmodSync,
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { systemErrorCode } from "../base/fault.js";
import { STATE_FOLDER } from "../expand/paths.js";
import { type Change, isLink } from "../plan/change.js";
import { discard } from "./state-folder.js";

const ASIDE = ".tangle-staged.tmp";

/** Where new contents wait until all are on disk, so that a full disk changes no file. */
export class Staging {
  private readonly folder: string;
  /** Names the folder on another device in which a file is waiting. */
  private readonly pointer: string;
  private readonly madeFolders = new Set<string>();

  constructor(root: string) {
    this.folder = join(root, STATE_FOLDER, "staging");
    this.pointer = join(this.folder, "aside");
  }

  /** Whether a killed run has left something to clear. */
  exists(): boolean {
    return existsSync(this.folder);
  }

  open(): void {
    if (this.exists()) this.clear();
    mkdirSync(this.folder);
  }

  add({ after, mode, executable }: Change, index: number): void {
    const staged = `${this.folder}/${index}`;
    if (isLink(after)) symlinkSync(after.link, staged);
    if (isLink(after) || after === undefined) return;
    // With the encoding named, Node writes a text without first copying it to a Buffer.
    writeFileSync(staged, after, { encoding: "utf8", mode: executable ? 0o777 : 0o666 });
    if (mode !== undefined) chmodSync(staged, mode);
  }

  /** Renames a staged file into place. `check` has the last word before that. */
  install(index: number, target: string, check: () => void): void {
    const [staged, folder] = [`${this.folder}/${index}`, dirname(target)];
    if (!this.madeFolders.has(folder)) mkdirSync(folder, { recursive: true });
    this.madeFolders.add(folder);
    try {
      check();
      renameSync(staged, target);
    } catch (error) {
      // The folder is on another device, as a mounted volume is.
      if (systemErrorCode(error) !== "EXDEV") throw error;
      writeFileSync(this.pointer, folder);
      cpSync(staged, join(folder, ASIDE), { verbatimSymlinks: true });
      check();
      renameSync(join(folder, ASIDE), target);
    }
  }

  clear(): void {
    if (lstatSync(this.folder).isDirectory() && existsSync(this.pointer)) {
      rmSync(join(readFileSync(this.pointer, "utf8"), ASIDE), { force: true });
    }
    discard(this.folder);
  }
}
