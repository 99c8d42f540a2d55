import type { CodeLine, Definition } from "../model/book.js";

/** One of a definition's lines. */
export interface Line {
  readonly definition: Definition;
  readonly index: number;
}

/** Lines of one definition that follow each other in a chunk. `end` is exclusive. */
export interface Passage {
  readonly definition: Definition;
  readonly start: number;
  end: number;
}

export interface Link extends Line {
  readonly key: string;
  previous?: Link;
  next?: Link;
}

/** What a line means, so that it compares equal however it is escaped. */
export function keyOf(line: CodeLine = ""): string {
  if (typeof line === "string") return line;
  const { runs, references } = line;
  return runs.map((run, n) => (references[n] ? `${run}\0${references[n].name}\0` : run)).join("");
}

/** A chunk's lines, linked and indexed so that a patch costs its own size and not the chunk's. */
export class PatchedLines {
  private first?: Link;
  private last?: Link;
  private readonly byKey = new Map<string, Set<Link>>();

  append(definition: Definition): void {
    for (const index of definition.code.keys()) this.insertAfter(this.last, { definition, index });
  }

  /** The first line of each place where these lines stand in a row. */
  find(keys: readonly string[]): Link[] {
    const counts = keys.map((key) => this.byKey.get(key)?.size ?? 0);
    const rarest = counts.indexOf(counts.reduce((a, b) => Math.min(a, b)));
    return [...(this.byKey.get(keys[rarest] ?? "") ?? [])].flatMap((anchor) => {
      let start: Link | undefined = anchor;
      for (let back = 0; back < rarest; back++) start = start?.previous;
      let link = start;
      for (const key of keys) {
        if (link?.key !== key) return [];
        link = link.next;
      }
      return start ?? [];
    });
  }

  /** After nothing is at the start. */
  insertAfter(previous: Link | undefined, { definition, index }: Line): Link {
    const next = previous ? previous.next : this.first;
    const link = { definition, index, key: keyOf(definition.code[index]) };
    this.join(previous, link);
    this.join(link, next);
    this.byKey.set(link.key, (this.byKey.get(link.key) ?? new Set()).add(link));
    return link;
  }

  remove(link: Link): void {
    this.join(link.previous, link.next);
    this.byKey.get(link.key)?.delete(link);
  }

  isEmpty(): boolean {
    return this.first === undefined;
  }

  all(): Link[] {
    const links: Link[] = [];
    for (let link = this.first; link; link = link.next) links.push(link);
    return links;
  }

  passages(): Passage[] {
    const passages: Passage[] = [];
    for (const { definition, index } of this.all()) {
      const open = passages.at(-1);
      if (open?.definition === definition && open.end === index) open.end++;
      else passages.push({ definition, start: index, end: index + 1 });
    }
    return passages;
  }

  private join(upper: Link | undefined, lower: Link | undefined): void {
    if (upper) upper.next = lower;
    else this.first = lower;
    if (lower) lower.previous = upper;
    else this.last = upper;
  }
}
