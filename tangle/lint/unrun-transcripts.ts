// Fences that show commands, in a language that `verify` does not run.
import type { ParsedChapter } from "../parse/chapter.js";
import { PROMPT, promptsIn } from "../parse/prompts.js";
import { isTranscript, looksLikeTranscript } from "../parse/transcripts.js";
import { plainFences } from "./plain-fences.js";
import { OR_IGNORE, type Warn } from "./warn.js";

export function warnOfUnrunTranscripts(
  parsed: ParsedChapter,
  languages: readonly string[],
  warn: Warn,
): void {
  const { chapter } = parsed;
  for (const block of plainFences(parsed)) {
    if (!looksLikeTranscript(block) || isTranscript(block, languages)) continue;
    const [language] = block.fence.info;
    const ofLanguage = [
      ...languages.slice(0, 1).map((name) => `make its language ${name}`),
      ...(language ? [`add ${language} to transcripts: in book.yml`] : []),
    ];
    // Another language alone would not get such a fence run.
    const ofPrompt = [`start each command with "${PROMPT}" in column one`];
    const remedies = [...(promptsIn(block.lines).some(Boolean) ? ofLanguage : ofPrompt), OR_IGNORE];
    warn(
      { file: chapter.path, line: block.firstLine - 1, column: block.fence.column },
      `this fence looks like a transcript, and is not run; ${remedies.join(", ")}`,
    );
  }
}
