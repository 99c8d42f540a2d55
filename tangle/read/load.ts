import { createReadStream, existsSync, readFileSync, statSync } from "node:fs";
import { posix, resolve } from "node:path";
import { decode, isPlainUtf8 } from "../base/decode.js";
import { collect, type Fault, fail, failOnFile, TangleError, wrongCall } from "../base/fault.js";
import { inMegabytes, MAX_CHAPTER_BYTES } from "../base/limits.js";
import { faultsOfPart } from "../expand/part.js";
import { findWarnings } from "../lint/warnings.js";
import type { Book, Syntax } from "../model/book.js";
import { assembleBook } from "../parse/assemble.js";
import { parseChapter } from "../parse/chapter.js";
import { NO_SETTINGS, parseSettings, SETTINGS_FILE, type Settings } from "../parse/settings.js";
import { isWholeNumber } from "../parse/yaml.js";
import { type ReadSources, sourcesOnDisk, withCopies } from "./copies.js";
import { findChapters, isNoweb, noChaptersIn, STANDARD_INPUT } from "./find-chapters.js";
import { type Attempt, sortOut } from "./optional-chapters.js";

const SMALL_FILE_BYTES = 2 ** 20;

/** A book, with what is known about where it was read from. */
export interface Project {
  readonly cwd: string;
  /** The folders that were searched for chapters, relative to `cwd`. */
  readonly folders: readonly string[];
  readonly book: Book;
  readonly settings: Settings;
  readonly warnings: readonly Fault[];
}

type Content = Buffer | string;

export interface Reading {
  readonly cwd: string;
  readonly folders: readonly string[];
  readonly chapters: readonly string[];
  /** Those of `chapters` that count only if they hold a chunk. */
  readonly optional?: ReadonlySet<string>;
  readonly settingsPath: string | undefined;
  readonly expandTabs?: boolean;
  /** A file's bytes, or its text if that is plain UTF-8. */
  read(path: string): Content | Promise<Content>;
  readonly readSources?: ReadSources;
}

export function loadProject(
  cwd: string,
  paths: readonly string[],
  expandTabs = false,
): Promise<Project> {
  const { chapters, optional, folders } = findChapters(cwd, paths);
  const settingsPath = folders
    .map((folder) => posix.join(folder, SETTINGS_FILE))
    .find((path) => existsSync(resolve(cwd, path)));
  const read = (path: string) =>
    path === STANDARD_INPUT ? readStream(process.stdin, path) : readFile(cwd, path);
  return readProject({
    cwd,
    folders,
    chapters,
    optional,
    settingsPath,
    expandTabs,
    read,
    readSources: sourcesOnDisk(cwd, chapters),
  });
}

/** Reads a book from any store of files: the disk, or a git commit. */
export async function readProject(reading: Reading): Promise<Project> {
  const { cwd, folders, settingsPath, optional = new Set() } = reading;
  let faults: Fault[] = [];
  let warnings: Fault[] = [];
  let settings = NO_SETTINGS;
  try {
    if (settingsPath) {
      settings = await parseSettings(await readText(reading, settingsPath, warnings), settingsPath);
    }
  } catch (error) {
    collect(error, faults);
  }
  const attempts: Attempt[] = [];
  for (const path of reading.chapters) attempts.push(await readChapter(reading, path));
  const { chapters: taken, passedOver, losses } = sortOut(attempts, optional);
  const chapters = taken.flatMap(({ parsed }) => parsed ?? []);
  const book = withCopies(assembleBook(chapters, faults), chapters, reading.readSources, faults);

  faults = faults.concat(taken.flatMap((attempt) => attempt.faults));
  if (taken.length === 0 && optional.size > 0) faults.push({ message: noChaptersIn(folders) });
  warnings = warnings.concat(
    taken.flatMap((attempt) => attempt.warnings),
    losses,
    findWarnings({ book, chapters, passedOver, faults, languages: settings.transcripts }),
  );
  if (faults.length === 0) return { cwd, folders, book, settings, warnings };
  // One run lists every fault, so look at the references too before giving up.
  const isWhole = chapters.length === taken.length;
  const ofReferences = isWhole ? faultsOfPart(book, settings.part ?? book.lastPart) : [];
  throw new TangleError([...faults, ...ofReferences], 1, warnings);
}

async function readChapter(reading: Reading, path: string): Promise<Attempt> {
  const [faults, warnings]: [Fault[], Fault[]] = [[], []];
  try {
    const text = await readText(reading, path, warnings);
    const source = { path, text, syntax: syntaxOf(path, text) };
    const parsed = await parseChapter(source, { faults, warnings, expandTabs: reading.expandTabs });
    return { path, parsed, faults, warnings };
  } catch (error) {
    collect(error, faults);
    return { path, faults, warnings };
  }
}

async function readText(reading: Reading, path: string, warnings: Fault[]): Promise<string> {
  const content = await reading.read(path);
  refuseIfHuge(content.length, path);
  return decode(content, path, warnings);
}

/** The part to build: the one asked for, else the one in `book.yml`, else the last. */
export function choosePart({ book, settings }: Project, asked?: number): number {
  const part = asked ?? settings.part ?? book.lastPart;
  if (isWholeNumber(part) && part <= book.lastPart) return part;
  const message = `there is no part ${part}; the last part is ${book.lastPart}`;
  return asked === undefined ? fail(message, settings.positionOf("part")) : wrongCall(message);
}

function syntaxOf(path: string, text: string): Syntax {
  if (path !== STANDARD_INPUT) return isNoweb(path) ? "noweb" : "markdown";
  // Standard input has no name, so look for something that only Markdown chapters have.
  return text.startsWith("---\n") || /```|~~~|>>[:+~]=/.test(text) ? "markdown" : "noweb";
}

function refuseIfHuge(size: number, file: string): void {
  if (size <= MAX_CHAPTER_BYTES) return;
  fail(`larger than the limit of ${inMegabytes(MAX_CHAPTER_BYTES)} for a chapter`, { file });
}

async function readFile(cwd: string, path: string): Promise<Content> {
  const file = resolve(cwd, path);
  try {
    const stats = statSync(file);
    refuseIfHuge(stats.size, path);
    if (!stats.isFile()) return await readStream(createReadStream(file), path);
    // A small file is faster read straight to text, and costs little if it must be read again.
    const text = stats.size < SMALL_FILE_BYTES ? readFileSync(file, "utf8") : undefined;
    return text !== undefined && isPlainUtf8(text) ? text : readFileSync(file);
  } catch (error) {
    return failOnFile(error, "read", path);
  }
}

async function readStream(stream: AsyncIterable<Buffer>, path: string): Promise<Buffer> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const part of stream) {
    parts.push(part);
    size += part.length;
    refuseIfHuge(size, path);
  }
  return Buffer.concat(parts);
}
