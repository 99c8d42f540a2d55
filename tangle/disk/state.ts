import { hash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { STATE_FOLDER } from "../expand/paths.js";

export const STATE_FILE = `${STATE_FOLDER}/state.json`;
const VERSION = 1;

/** What the tangler remembers of a file that it wrote. */
export interface Written {
  /** The chapter that started the file, relative to the output folder. */
  readonly chapter: string;
  /** Its fingerprint. While a run is writing there are two, so a killed run loses nothing. */
  readonly fingerprints: readonly string[];
}

export interface State {
  readonly part?: number;
  readonly files: ReadonlyMap<string, Written>;
}

/** Identifies a text. Line ends do not count, since git may check LF out as CRLF. */
export function fingerprint(content: string | Buffer): string {
  if (!content.includes("\r\n")) return hash("sha256", content, "base64url");
  const bytes = Buffer.from(content).toString("latin1").replaceAll("\r\n", "\n");
  return hash("sha256", Buffer.from(bytes, "latin1"), "base64url");
}

/** The stored text, or "" if there is none to be had. */
export function readStateText(out: string): string {
  try {
    return readFileSync(join(out, STATE_FILE), "utf8");
  } catch {
    return "";
  }
}

/** Damaged state counts as none: it only ever makes a run bolder, so losing it is safe. */
export function parseState(text: string): State | undefined {
  try {
    const { version, part, files } = JSON.parse(text) as Record<string, unknown>;
    if (version !== VERSION || !Array.isArray(files) || !files.every(isRow)) return undefined;
    return {
      part: typeof part === "number" ? part : undefined,
      files: new Map(
        files.map(([path, chapter, ...fingerprints]) => [path, { chapter, fingerprints }]),
      ),
    };
  } catch {
    return undefined;
  }
}

export function formatState({ part, files }: State): string {
  const rows = [...files].map(([path, file]) => [path, file.chapter, ...file.fingerprints]);
  return `${JSON.stringify({ version: VERSION, part, files: rows })}\n`;
}

function isRow(row: unknown): row is [string, string, ...string[]] {
  return Array.isArray(row) && row.length > 2 && row.every((cell) => typeof cell === "string");
}
