// What `.gitattributes` makes git do to a file on its way in and out. Git itself does the work, but
// is started only for a file that it may change.
import { posix } from "node:path";
import { collect } from "../base/fault.js";
import type { RunGit, StandIn } from "./stand-in.js";

export const ATTRIBUTES_FILE = ".gitattributes";

const NAMES = ["text", "crlf", "eol", "ident", "filter", "working-tree-encoding"];

export interface Conversion {
  /** With `auto`, git leaves alone a binary file, and one that it already holds with CRLF. */
  readonly text?: "always" | "auto";
  readonly toCrlf?: boolean;
  readonly ident?: boolean;
  readonly filter?: string;
  readonly encoding?: string;
}

export function isAttributesFile(path: string): boolean {
  return posix.basename(path) === ATTRIBUTES_FILE;
}

export class Attributes {
  private readonly conversions = new Map<string, Conversion>();
  private readonly run: RunGit;

  /** `files` are the `.gitattributes` files, and `paths` all that will be asked about. */
  constructor(
    standIn: StandIn,
    files: ReadonlyMap<string, string | Buffer>,
    paths: Iterable<string>,
  ) {
    let run: RunGit | undefined;
    this.run = (args, input) => {
      run ??= standIn.withFiles(files);
      return run(args, input);
    };
    if (files.size === 0) return;
    const asked = [...paths];
    const input = asked.map((path) => `${path}\0`).join("");
    const answer = this.run(["check-attr", "-z", "--stdin", ...NAMES], input).toString();
    // Each answer is a path, a name and a value.
    const values = answer.split("\0").filter((_, index) => index % 3 === 2);
    asked.forEach((path, index) => {
      const start = index * NAMES.length;
      this.conversions.set(path, conversionOf(values.slice(start, start + NAMES.length)));
    });
  }

  of(path: string): Conversion {
    return this.conversions.get(path) ?? {};
  }

  /** Whether `git add`, or the checkout after it, may do more than give a text file CRLF. */
  mayAlter(path: string, bytes: Buffer): boolean {
    const { text, ident, filter, encoding } = this.of(path);
    if (filter || encoding || (ident && bytes.includes("$Id:"))) return true;
    return bytes.includes(0) ? text === "always" : text !== undefined && bytes.includes("\r\n");
  }

  /** Stores a file as `git add` would. Nothing if it is not in the encoding that git expects. */
  add(path: string, bytes: Buffer): string | undefined {
    try {
      const id = this.run(["hash-object", "-w", "--stdin", `--path=${path}`], bytes);
      return id.toString().trim();
    } catch (error) {
      if (this.of(path).filter || !this.of(path).encoding) throw error;
      collect(error, []);
      return undefined;
    }
  }

  checkOut(path: string, id: string): Buffer {
    return this.run(["cat-file", "--filters", `--path=${path}`, id]);
  }
}

function conversionOf([text, crlf, eol, ident, filter, encoding]: string[]): Conversion {
  const named = (value = "") =>
    ["unspecified", "set", "unset"].includes(value) ? undefined : value;
  const others = { ident: ident === "set", filter: named(filter), encoding: named(encoding) };
  // `crlf` is the older name of `text`.
  const kind = text === "unspecified" ? crlf : text;
  if (kind === "unset" || (kind === "unspecified" && !named(eol))) return others;
  return { ...others, text: kind === "auto" ? "auto" : "always", toCrlf: eol === "crlf" };
}
