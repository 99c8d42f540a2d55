// What `stitch` asks git, to tell an edit from a file that has gone back.
import { git, headCommit, readBlobs } from "./git.js";

/** What the index holds at these paths below a folder, which is what `git restore` puts back. */
export function stagedFiles(folder: string, paths: readonly string[]): Map<string, Buffer> {
  const rows = git(folder, ["ls-files", "--stage", "-z"]).split("\0").filter(Boolean);
  const index = rows.map((row) => {
    const [mode = "", id = ""] = row.split(" ");
    return [row.slice(row.indexOf("\t") + 1), { mode, id }] as const;
  });
  return readBlobs(folder, new Map(index), paths);
}

/** Whether a chapter has been committed since a file last was. Paths are from the folder. */
export function isBehindChapters(
  folder: string,
  path: string,
  chapters: readonly string[],
): boolean {
  const lastChange = (range: string, paths: readonly string[]): string =>
    git(folder, ["--literal-pathspecs", "rev-list", "-1", range, "--", ...paths]);
  const own = headCommit(folder) && lastChange("HEAD", [path]);
  return Boolean(own && lastChange(`${own}..HEAD`, chapters));
}
