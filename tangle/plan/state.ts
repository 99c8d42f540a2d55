// The format of `.tangle/state.json` and of a site's manifest.
import { hash } from "node:crypto";
import { STATE_FOLDER } from "../expand/paths.js";

export const STATE_FILE = `${STATE_FOLDER}/state.json`;
const VERSION = 1;
const MOST_EARLIER = 8;

/** What the tangler remembers of a file that it wrote. */
export interface Written {
  /** The chapter that started the file, relative to the output folder. */
  readonly chapter: string;
  /** Its fingerprint. While a run is writing there are two, so a killed run loses nothing. */
  readonly fingerprints: readonly string[];
  /** The book's last few texts before it, by which `stitch` knows a file that has gone back. */
  readonly earlier?: readonly string[];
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
    const { version, part, exercise, through, files, earlier } = JSON.parse(
      String(bytes),
    ) as Record<string, unknown>;
    if (
      version !== VERSION ||
      !Array.isArray(files) ||
      !files.every((row) => isRow(row) && row.length > 2)
    )
      return undefined;
    const histories = new Map(
      (Array.isArray(earlier) ? earlier.filter(isRow) : []).map(([path, ...prints]) => [
        path,
        prints,
      ]),
    );
    return {
      part: typeof part === "number" ? part : undefined,
      exercise: typeof exercise === "string" ? exercise : undefined,
      through: typeof through === "string" ? through : undefined,
      files: new Map(
        files.map(([path, chapter, ...fingerprints]) => [
          path,
          { chapter, fingerprints, earlier: histories.get(path) },
        ]),
      ),
    };
  } catch {
    return undefined;
  }
}

export function formatState({ part, exercise, through, files }: State): string {
  const [rows, histories]: [string[][], string[][]] = [[], []];
  files.forEach(({ chapter, fingerprints, earlier }, path) => {
    rows.push([path, chapter, ...fingerprints]);
    if (earlier?.length) histories.push([path, ...earlier]);
  });
  const earlier = histories.length > 0 ? histories : undefined;
  return `${JSON.stringify({ version: VERSION, part, exercise, through, files: rows, earlier })}\n`;
}

/** A file's earlier texts, once these have become some. */
export function withEarlier(
  written: Written | undefined,
  texts: readonly Buffer[],
): readonly string[] | undefined {
  if (texts.length === 0) return written?.earlier;
  return [...new Set([...texts.map(fingerprint), ...(written?.earlier ?? [])])].slice(
    0,
    MOST_EARLIER,
  );
}

function isRow(row: unknown): row is [string, string, ...string[]] {
  return Array.isArray(row) && row.length > 1 && row.every((cell) => typeof cell === "string");
}
