/** Orders paths as people count: 2 before 10. It uses no locale, so every machine agrees. */
export function compareNaturally(left: string, right: string): number {
  return compare(sortKey(left), sortKey(right)) || compare(left, right);
}

/** The same order, working out each path's key only once. */
export function sortNaturally(paths: Iterable<string>): string[] {
  return Array.from(paths, (path) => ({ path, key: sortKey(path) }))
    .sort((a, b) => compare(a.key, b.key) || compare(a.path, b.path))
    .map(({ path }) => path);
}

function compare(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

function sortKey(path: string): string {
  return (
    path
      .normalize("NFC")
      .toLowerCase()
      // Without its extension, "intro.md" comes before "intro-2.md".
      .replace(/\.(md|nw)$/, "")
      .replaceAll("/", "\0")
      .replace(/\d+/g, (digits) => digits.padStart(20, "0"))
  );
}
