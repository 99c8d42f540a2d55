import { createTwoFilesPatch } from "diff";

// Past this many changed lines a diff takes long to find, and nobody reads it.
const MOST_EDITS = 2000;

export function unifiedDiff(before: string, after: string, labels: [string, string]): string {
  const options = { context: 3, maxEditLength: MOST_EDITS };
  const patch = createTwoFilesPatch(...labels, before, after, undefined, undefined, options);
  return patch?.replace(/^(Index:.*\n)?=+\n/, "") ?? "(too many differences to show)";
}
