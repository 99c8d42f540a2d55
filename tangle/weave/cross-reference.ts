import GithubSlugger from "github-slugger";
import { type Chunk, Chunks, reachableFrom } from "../expand/chunks.js";
import { groupBy } from "../group.js";
import type { Book, Piece } from "../model.js";
import { eachReference } from "../parse/book.js";
import type { Entry } from "./contents.js";
import { urlOf } from "./urls.js";
import type { FileVersion, PartFiles } from "./versions.js";

/** The first part in which a definition reaches any file, and what it does there. */
interface Landing {
  readonly part: number;
  readonly files: Set<FileVersion>;
}

/** Where each definition stands in the site, and how it is tied to the others. */
export class CrossReference {
  readonly byName: ReadonlyMap<string, readonly Piece[]>;
  private readonly places = new Map<Piece, { entry: Entry; id: string }>();
  private readonly landings = new Map<Piece, Landing>();
  private readonly parts = new Map<number, { chunks: Chunks; users: Map<string, Set<Piece>> }>();

  constructor(book: Book, contents: readonly Entry[], files: PartFiles) {
    this.byName = groupBy(book.pieces, ({ name }) => name);
    const byChapter = groupBy(book.pieces, ({ source }) => source.path);
    for (const entry of contents) {
      const slugger = new GithubSlugger();
      for (const piece of byChapter.get(entry.chapter.path) ?? []) {
        // No heading's id has a dot.
        const id = `chunk.${slugger.slug(piece.name.replace(/[/.]/g, " "))}`;
        this.places.set(piece, { entry, id });
      }
    }
    for (const part of book.parts) {
      const chunks = new Chunks(book, part);
      this.parts.set(part, { chunks, users: findUsers(chunks) });
      for (const version of files.get(part)?.values() ?? []) this.land(version, part, chunks);
    }
  }

  idOf(piece: Piece): string {
    return this.places.get(piece)?.id ?? "";
  }

  urlOf(piece: Piece): string {
    return urlOf(this.places.get(piece)?.entry.page ?? "", this.idOf(piece));
  }

  /** The part that a definition is read in. A shared one waits for the first part that uses it. */
  partOf(piece: Piece): number {
    return piece.part || (this.landings.get(piece)?.part ?? 0);
  }

  filesOf(piece: Piece): FileVersion[] {
    return [...(this.landings.get(piece)?.files ?? [])];
  }

  usersOf(piece: Piece): Piece[] {
    const part = this.landings.get(piece)?.part ?? piece.part;
    return [...(this.parts.get(part)?.users.get(piece.name) ?? [])];
  }

  /** What a name stands for in a part, or else in the first part that has it. */
  inForce(name: string, part: number): Chunk | undefined {
    const first = this.byName.get(name)?.[0]?.part ?? 0;
    return this.parts.get(Math.max(part, first))?.chunks.named(name);
  }

  /** The definitions that a `:=` throws away. */
  replacedBy(piece: Piece): readonly Piece[] {
    const all = piece.operator === ":=" ? (this.byName.get(piece.name) ?? []) : [];
    const earlier = all.slice(0, all.indexOf(piece));
    return earlier.slice(
      Math.max(
        0,
        earlier.findLastIndex(({ operator }) => operator === ":="),
      ),
    );
  }

  private land(version: FileVersion, part: number, chunks: Chunks): void {
    for (const { pieces } of reachableFrom([version.file.piece.name], chunks)) {
      for (const piece of pieces) {
        const landing = this.landings.get(piece) ?? { part, files: new Set() };
        if (landing.part === part) this.landings.set(piece, landing).get(piece)?.files.add(version);
      }
    }
  }
}

function findUsers(chunks: Chunks): Map<string, Set<Piece>> {
  const users = new Map<string, Set<Piece>>();
  for (const piece of chunks.all().flatMap(({ pieces }) => pieces)) {
    eachReference(piece, ({ name }) => users.set(name, (users.get(name) ?? new Set()).add(piece)));
  }
  return users;
}
