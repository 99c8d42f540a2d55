// The format of `.tangle/state.json` and of a site's manifest.
import { hash } from "node:crypto";
import { STATE_FOLDER } from "../expand/paths.js";

export const STATE_FILE = `${STATE_FOLDER}/state.json`;
const VERSION = 1;

/** What the tangler remembers of a file that it wrote. */
export interface Written {
  /** The chapter that started the file, relative to the output folder. */
  readonly chapter: string;
  /** Its fingerprint. While a run is writing there are two, so a killed run loses nothing. */
  readonly fingerprints: readonly string[];
  /** The fingerprint of the text before, by which `stitch` knows a file that has gone back. */
  readonly replaced?: string;
}

/** What to tangle: a step, or else an exercise's solution, or else a part. */
export interface Selection {
  readonly part?: number;
  readonly exercise?: string;
  readonly through?: string;
}

export interface State extends Selection {
  readonly files: ReadonlyMap<string, Written>;
}

/** Identifies a text. Line ends do not count, since git may check LF out as CRLF. */
export function fingerprint(content: string | Buffer): string {
  if (!content.includes("\r\n")) return exactPrint(content);
  const bytes = Buffer.from(content).toString("latin1").replaceAll("\r\n", "\n");
  return exactPrint(Buffer.from(bytes, "latin1"));
}

export function exactPrint(content: string | Buffer): string {
  return hash("sha256", content, "base64url");
}

/** Damaged state counts as none. */
export function parseState(bytes: Buffer | undefined): State | undefined {
  try {
    const { version, part, exercise, through, files, replaced } = JSON.parse(
      String(bytes),
    ) as Record<string, unknown>;
    if (version !== VERSION || !Array.isArray(files) || !files.every(isRow)) return undefined;
    const earlier = new Map<unknown, string>(Array.isArray(replaced) ? replaced : []);
    return {
      part: typeof part === "number" ? part : undefined,
      exercise: typeof exercise === "string" ? exercise : undefined,
      through: typeof through === "string" ? through : undefined,
      files: new Map(
        files.map(([path, chapter, ...fingerprints]) => [
          path,
          { chapter, fingerprints, replaced: earlier.get(path) },
        ]),
      ),
    };
  } catch {
    return undefined;
  }
}

export function formatState({ part, exercise, through, files }: State): string {
  const [rows, earlier]: [string[][], string[][]] = [[], []];
  files.forEach(({ chapter, fingerprints, replaced }, path) => {
    rows.push([path, chapter, ...fingerprints]);
    if (replaced) earlier.push([path, replaced]);
  });
  const replaced = earlier.length > 0 ? earlier : undefined;
  return `${JSON.stringify({ version: VERSION, part, exercise, through, files: rows, replaced })}\n`;
}

function isRow(row: unknown): row is [string, string, ...string[]] {
  return Array.isArray(row) && row.length > 2 && row.every((cell) => typeof cell === "string");
}
