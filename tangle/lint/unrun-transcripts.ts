// Fences that show commands, in a language that `verify` does not run.
import { isIgnored } from "../model/book.js";
import type { ParsedChapter } from "../parse/chapter.js";
import { isTranscript, looksLikeTranscript } from "../parse/transcripts.js";
import { OR_IGNORE, type Warn } from "./warn.js";

export function warnOfUnrunTranscripts(
  { chapter, definitions }: ParsedChapter,
  languages: readonly string[],
  warn: Warn,
): void {
  let next = 0;
  for (const block of chapter.blocks) {
    const first = next;
    while (definitions[next]?.block === block) next++;
    if (next > first || !block.fence || isIgnored(block)) continue;
    if (!looksLikeTranscript(block) || isTranscript(block, languages)) continue;
    const [language] = block.fence.info;
    const remedies = [
      ...languages.slice(0, 1).map((name) => `make its language ${name}`),
      ...(language ? [`add ${language} to transcripts: in book.yml`] : []),
      OR_IGNORE,
    ];
    warn(
      { file: chapter.path, line: block.firstLine - 1, column: block.fence.column },
      `this fence looks like a transcript, and is not run; ${remedies.join(", ")}`,
    );
  }
}
