import { withoutChapterExtension } from "./extensions.js";

/** Orders paths as people count: 2 before 10. It uses no locale, so every machine agrees. */
export function compareNaturally(left: string, right: string): number {
  const [a, b] = [sortKey(left), sortKey(right)];
  if (a !== b) return a < b ? -1 : 1;
  return left < right ? -1 : left > right ? 1 : 0;
}

function sortKey(path: string): string {
  // Without its extension, "intro.md" comes before "intro-2.md".
  return withoutChapterExtension(path)
    .normalize("NFC")
    .toLowerCase()
    .replaceAll("/", "\0")
    .replace(/\d+/g, (digits) => digits.padStart(20, "0"));
}
