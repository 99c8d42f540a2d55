import GithubSlugger from "github-slugger";
import { groupBy } from "../base/group.js";
import { type Chunk, Chunks, reachableFrom } from "../expand/chunks.js";
import type { Passage } from "../expand/patched-lines.js";
import type { Book, Chapter, Definition } from "../model/book.js";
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
  readonly byName: ReadonlyMap<string, readonly Definition[]>;
  private readonly byChapter: ReadonlyMap<Chapter, readonly Definition[]>;
  private readonly order: ReadonlyMap<Definition, number>;
  private readonly places = new Map<Definition, { entry: Entry; id: string }>();
  private readonly landings = new Map<Definition, Landing>();
  private readonly parts = new Map<
    number,
    { chunks: Chunks; users: Map<string, Set<Definition>> }
  >();

  constructor(
    private readonly book: Book,
    contents: readonly Entry[],
    files: PartFiles,
  ) {
    this.byName = groupBy(book.definitions, ({ name }) => name);
    this.byChapter = groupBy(book.definitions, ({ chapter }) => chapter);
    this.order = new Map(book.definitions.map((definition, index) => [definition, index]));
    for (const entry of contents) {
      const slugger = new GithubSlugger();
      for (const definition of this.definitionsIn(entry.chapter)) {
        // No heading's id has a dot.
        const id = `chunk.${slugger.slug(definition.name.replace(/[/.]/g, " "))}`;
        this.places.set(definition, { entry, id });
      }
    }
    for (const part of book.parts) {
      const chunks = new Chunks(book, part);
      this.parts.set(part, { chunks, users: findUsers(chunks) });
      for (const version of files.get(part)?.values() ?? []) this.land(version, part, chunks);
    }
  }

  definitionsIn(chapter: Chapter): readonly Definition[] {
    return this.byChapter.get(chapter) ?? [];
  }

  idOf(definition: Definition): string {
    return this.places.get(definition)?.id ?? "";
  }

  urlOf(definition: Definition): string {
    return urlOf(this.places.get(definition)?.entry.page ?? "", this.idOf(definition));
  }

  /** The part that a definition is read in. A shared one waits for the first part that uses it. */
  partOf(definition: Definition): number {
    return definition.chapter.part || (this.landings.get(definition)?.part ?? 0);
  }

  filesOf(definition: Definition): FileVersion[] {
    return [...(this.landings.get(definition)?.files ?? [])];
  }

  usersOf(definition: Definition): Definition[] {
    const part = this.landings.get(definition)?.part ?? definition.chapter.part;
    const users = this.parts.get(part)?.users.get(definition.name) ?? [];
    return [...groupBy(users, ({ name }) => name).values()].map(([first]) => first);
  }

  /** What a name stands for in a part, or else in the first part that has it. */
  inForce(name: string, part: number): Chunk | undefined {
    const first = this.byName.get(name)?.[0]?.chapter.part ?? 0;
    return this.parts.get(Math.max(part, first))?.chunks.named(name);
  }

  /** The definition that a name's text starts from at a step, or else the first that is to come. */
  startAt(name: string, step: Definition): Definition | undefined {
    const all = this.byName.get(name) ?? [];
    const isRead = (one: Definition) => (this.order.get(one) ?? 0) <= (this.order.get(step) ?? 0);
    return all.findLast((one) => one.operator === ":=" && isRead(one)) ?? all[0];
  }

  /** The lines that a `:=` throws away. */
  replacedBy(definition: Definition): readonly Passage[] {
    if (definition.operator !== ":=") return [];
    const all = this.byName.get(definition.name) ?? [];
    const earlier = { ...this.book, definitions: all.slice(0, all.indexOf(definition)) };
    return new Chunks(earlier, Infinity).named(definition.name)?.passages() ?? [];
  }

  private land(version: FileVersion, part: number, chunks: Chunks): void {
    for (const { definitions } of reachableFrom([version.file.definition.name], chunks)) {
      for (const definition of definitions) {
        const landing = this.landings.get(definition) ?? { part, files: new Set() };
        if (landing.part === part)
          this.landings.set(definition, landing).get(definition)?.files.add(version);
      }
    }
  }
}

function findUsers(chunks: Chunks): Map<string, Set<Definition>> {
  const users = new Map<string, Set<Definition>>();
  for (const { definition, start, end } of chunks.all().flatMap((chunk) => chunk.passages())) {
    for (const line of definition.code.slice(start, end)) {
      for (const { name } of typeof line === "string" ? [] : line.references) {
        users.set(name, (users.get(name) ?? new Set()).add(definition));
      }
    }
  }
  return users;
}
