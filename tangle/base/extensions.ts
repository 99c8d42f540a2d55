const OTHER_MARKDOWN = "mdx|markdown|mdown|mdwn|mkd|mkdn|mkdown|mdtxt|mdtext|mdoc|rmd|qmd|livemd";

/** A file with one of these is always a chapter. */
export const CHAPTER_EXTENSION = /\.(md|nw)$/i;

/** A file with one of these is a chapter if it holds a chunk. */
export const OTHER_MARKDOWN_EXTENSION = new RegExp(`\\.(${OTHER_MARKDOWN})$`, "i");

const EITHER = new RegExp(`\\.(md|nw|${OTHER_MARKDOWN})$`, "i");

export function withoutChapterExtension(path: string): string {
  return path.replace(EITHER, "");
}
