import type { Root } from "hast";
import type { Block } from "../model/book.js";
import type { Project } from "../read/load.js";
import type { Entry } from "./contents.js";
import type { CrossReference } from "./cross-reference.js";
import type { Highlight } from "./highlight.js";
import type { PartFiles } from "./versions.js";

export interface Heading {
  readonly depth: number;
  readonly id: string;
  readonly text: string;
}

/** Code in a chapter: a block of the book's model, or indented code, which the model passes over. */
export type Listing = Block | readonly string[];

/** A chapter's prose as HTML, with an empty `pre` in the place of each listing. */
export interface Article extends Entry {
  readonly title: string;
  readonly tree: Root;
  readonly headings: readonly Heading[];
  readonly ids: ReadonlySet<string>;
  readonly listings: readonly Listing[];
}

/** All that the pages of a site are made from. */
export interface Weaving {
  readonly project: Project;
  readonly title: string;
  readonly articles: readonly Article[];
  readonly files: PartFiles;
  readonly references: CrossReference;
  readonly highlight: Highlight;
}

export interface Page {
  readonly path: string;
  readonly title: string;
  readonly body: Root;
}
