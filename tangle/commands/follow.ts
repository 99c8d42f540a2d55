import { resolve } from "node:path";
import { decode } from "../base/decode.js";
import { collect, throwIfAny } from "../base/fault.js";
import { OutputFolder } from "../disk/output-folder.js";
import { pathsOf } from "../expand/outputs.js";
import { faultsOfPart } from "../expand/part.js";
import { advise } from "../follow/advice.js";
import { findProgress, isComplete } from "../follow/progress.js";
import { routeOf } from "../follow/route.js";
import { type Own, typedOf } from "../follow/typed.js";
import type { Chapter } from "../model/book.js";
import { firstRowOf, promptsIn } from "../parse/prompts.js";
import { readTranscript } from "../parse/transcripts.js";
import { say } from "../terminal/report.js";
import { FOLLOW_CALL, showAdvice } from "../terminal/show-advice.js";
import { watch } from "../terminal/watch.js";
import { type BookOptions, openBook } from "./open-book.js";

interface FollowOptions extends BookOptions {
  readonly watch?: boolean;
}

export async function run(paths: readonly string[], options: FollowOptions): Promise<void> {
  const watched = new Set<string>();
  if (!options.watch) return look(paths, options, watched);
  const lookAgain = (seen: () => void) => {
    if (process.stdout.isTTY) console.clear();
    return look(paths, options, watched, seen).finally(() => process.stdout.isTTY || say(""));
  };
  await watch(paths, lookAgain, watched);
}

async function look(
  paths: readonly string[],
  options: FollowOptions,
  watched: Set<string>,
  seen?: () => void,
) {
  const { project } = await openBook(paths, { ...options, needsChunks: true });
  const { book, settings } = project;
  throwIfAny(
    book.parts.flatMap((part) => (part > 0 || book.lastPart === 0 ? faultsOfPart(book, part) : [])),
  );
  const route = routeOf(book);

  const out = new OutputFolder(project, options.out);
  for (const path of pathsOf(book)) watched.add(resolve(out.root, path));
  seen?.();
  const own = new Map(pathsOf(book).flatMap((path) => readOwn(out, path)));
  const progress = findProgress(book, route, own);
  const commandsIn = (chapter: Chapter) =>
    readTranscript(book, chapter, settings.transcripts, []).blocks.map(({ lines, firstLine }) => {
      const row = firstRowOf(lines);
      const more =
        promptsIn(lines).filter(Boolean).length > 1 || /^[> ]/.test(lines[row + 1] ?? "");
      return {
        line: firstLine + row,
        command: `${lines[row]}${more ? "  (and what follows it)" : ""}`,
      };
    });
  const shown = (path: string) => out.shown(path);
  showAdvice(advise(progress, { book, route, own, call: FOLLOW_CALL, shown, commandsIn }));
  if (options.part !== undefined) process.exitCode = isComplete(progress, options.part) ? 0 : 1;
}

function readOwn(out: OutputFolder, path: string): [string, Own][] {
  const bytes = out.look(path).file?.bytes;
  if (!bytes) return [];
  try {
    return [[path, { ...typedOf(decode(bytes, path)), bytes }]];
  } catch (error) {
    collect(error, []);
    return [[path, { ...typedOf("(not text)"), bytes }]];
  }
}
