import { fail, formatPosition } from "../base/fault.js";
import { linesOf } from "../base/lines.js";
import { type Draft, retype, retypeVerbatim } from "../edit/retype.js";
import type { Span, Use, Visit } from "../expand/expand.js";
import { type Book, type Definition, isVerbatim, positionIn, typedLine } from "../model/book.js";
import { blankOut } from "../parse/tabs.js";
import { align } from "./align.js";
import { refuseIfInDoubt } from "./doubts.js";
import { chooseGap, type Gap } from "./insertions.js";
import { Paddings } from "./padding.js";
import { shareOut } from "./share-out.js";
import { type IsShared, isInline, lineage, type Traced, templateOf } from "./uses.js";

/** A change to a chunk's lines, as one use of the chunk asks for it. */
export interface ChunkEdit {
  /** Absent for a file that was empty. */
  readonly use?: Use;
  readonly definition: Definition;
  readonly index: number;
  readonly removes: 0 | 1;
  readonly follows?: Gap["follows"];
  readonly lines: readonly string[];
}

interface Context {
  readonly shown: string;
  readonly names: Book["names"];
  readonly isShared: IsShared;
  /** By default, a line is typed for the fence that it goes into. */
  readonly type?: (draft: Draft) => string;
}

/** Turns the difference between a file and its edited text into edits to chunks. */
export function editsOfFile(traced: Traced, edited: string, context: Context): ChunkEdit[] {
  return new FileStitch(traced, context).run(linesOf(edited));
}

class FileStitch {
  private readonly paddings = new Paddings();
  private readonly edits: ChunkEdit[] = [];
  /** The new text of each run of a chunk's line. A run may have grown to several lines. */
  private readonly runs = new Map<Visit, readonly string[]>();
  private lineNumber = 1;

  constructor(
    private readonly traced: Traced,
    private readonly context: Context,
  ) {}

  run(fresh: readonly string[]): ChunkEdit[] {
    const { file, origins, extents } = this.traced;
    const old = linesOf(file.text);
    const alignment = align(old, fresh);
    refuseIfInDoubt(this.traced, alignment, this.context.shown);
    const { becomes, inserted } = alignment;
    const gaps = inserted.map((lines, before) =>
      lines.length > 0 ? chooseGap(this.traced, before, lines, this.context.isShared) : undefined,
    );
    inserted.forEach((lines, index) => {
      const [gap, first] = [gaps[index], origins[index]?.[0]];
      if (gap) this.paddings.observe(gap.use, undefined, lines);
      if (first) this.paddings.observe(first.visit.use, old[index], becomes[index] ?? []);
    });

    for (let index = 0; index <= old.length; index++) {
      this.insert(gaps[index], inserted[index] ?? []);
      const [spans, lines] = [origins[index], becomes[index] ?? []];
      if (spans && lines.length === 0) index = this.remove(index, becomes);
      else if (spans) this.change(spans, old[index] ?? "", lines);
      this.lineNumber += lines.length;
    }
    for (const use of extents.keys()) this.moveReference(use);
    for (const [visit, texts] of this.runs) this.rewrite(visit, texts);
    return this.edits;
  }

  private insert(gap: Gap | undefined, lines: readonly string[]): void {
    if (lines.length === 0) return;
    const place = gap ?? { definition: this.traced.file.definition, index: 0 };
    const texts = lines.map((line) => (gap ? this.unpad(line, gap) : line));
    const typed = texts.map((text) =>
      this.type({ texts: [text], references: [] }, place.definition),
    );
    this.edits.push({ ...place, removes: 0, lines: typed });
    this.lineNumber += lines.length;
  }

  /** Removes a chunk's line, which with an inline reference covers several. Returns the last. */
  private remove(first: number, becomes: readonly string[][]): number {
    const { origins } = this.traced;
    const { visit, order } = origins[first]?.[0] ?? fail("an output line has no origin");
    const lastRun = (templateOf(visit)?.runs.length ?? 1) - 1;
    for (let last = first; order === 0 && becomes[last]?.length === 0; last++) {
      const end = origins[last]?.at(-1);
      if (end?.visit !== visit || end.order !== lastRun) continue;
      this.edits.push({ ...visit, removes: 1, lines: [] });
      return last;
    }
    return this.refuse("the line removed here holds only one end of an inline reference", visit);
  }

  private change(spans: readonly Span[], old: string, lines: readonly string[]): void {
    const [first] = spans;
    if (!first) return;
    const margin = old === "" ? 0 : first.visit.use.padding.length;
    const ends = spans.map(({ offset, text }) => Math.max(margin, offset + text.length));
    const texts = ends.map((end, index) => old.slice(ends[index - 1] ?? margin, end));
    const edited = [this.unpad(lines[0] ?? "", first.visit), ...lines.slice(1)].join("\n");
    const shares =
      shareOut(texts, edited, (candidates, added) => this.prefer(spans, candidates, added)) ??
      this.refuse(
        "too much has changed to find the ends of this line's inline reference",
        first.visit,
      );

    let lineSoFar = this.paddings.of(first.visit.use);
    spans.forEach(({ visit, order, text }, index) => {
      const [head = "", ...rest] = shares[index]?.split("\n") ?? [];
      // What a lone reference inside an inline one put before the text is not the text's own.
      const own = head.slice((texts[index]?.length ?? 0) - text.length);
      this.setRun(visit, order, [own, ...rest.map((line) => this.unpad(line, visit))].join("\n"));
      lineSoFar = rest.at(-1) ?? lineSoFar + head;
      this.paddings.moveInline(visit, order, blankOut(lineSoFar, visit.definition.chapter.syntax));
    });
  }

  /** Text at the edge of an inline reference joins its chunk, unless it is only layout. */
  private prefer(spans: readonly Span[], candidates: number[], added: string): number {
    const direction = added.trim() === "" || added.includes("\n") ? -1 : 1;
    const merit = (index: number): number => {
      const use = spans[index]?.visit.use;
      return !use || this.context.isShared(use) ? -Infinity : direction * lineage(use).length;
    };
    return candidates.reduce((best, index) => (merit(index) > merit(best) ? index : best));
  }

  private moveReference(use: Use): void {
    if (!use.from || isInline(use)) return;
    const outer = this.paddings.of(use.from.visit.use);
    this.setRun(use.from.visit, 0, this.paddings.of(use).slice(outer.length));
  }

  private setRun(visit: Visit, order: number, text: string): void {
    const texts = this.runs.get(visit) ??
      templateOf(visit)?.runs ?? [typedLine(visit.definition, visit.index)];
    if (texts[order] !== text) this.runs.set(visit, texts.with(order, text));
  }

  private rewrite(visit: Visit, texts: readonly string[]): void {
    const typed = typedLine(visit.definition, visit.index);
    const drafts: { texts: string[]; references: string[] }[] = [];
    texts.forEach((text, order) => {
      const reference = templateOf(visit)?.references[order - 1];
      text.split("\n").forEach((line, row) => {
        const open = reference && row === 0 ? drafts.at(-1) : undefined;
        open?.references.push(typed.slice(reference?.start, reference?.end));
        if (open) open.texts.push(line);
        else drafts.push({ texts: [line], references: [] });
      });
    });
    this.edits.push({
      ...visit,
      removes: 1,
      lines: drafts.map((draft) => this.type(draft, visit.definition)),
    });
  }

  private type(draft: Draft, definition: Definition): string {
    const { names, shown, type } = this.context;
    if (type) return type(draft);
    if (!isVerbatim(definition.block)) return retype(draft, definition.chapter.syntax, names);
    const why =
      "a verbatim fence cannot hold this line, which it would misread as a reference or as text";
    const remedy = `take verbatim off the fence at ${formatPosition(positionIn(definition))}, and escape any << and leading @ in it with @`;
    return (
      retypeVerbatim(draft, names) ??
      fail(`${why}; ${remedy}`, { file: shown, line: this.lineNumber })
    );
  }

  private unpad(line: string, visit: Visit): string {
    const padding = this.paddings.of(visit.use);
    if (line === "" || line.startsWith(padding)) return line.slice(padding.length);
    return this.refuse(
      "this line starts to the left of the inline reference that it comes from",
      visit,
    );
  }

  private refuse(why: string, { definition, index }: Visit): never {
    const place = formatPosition(positionIn(definition, index));
    return fail(`${why}; make this edit at ${place}`, {
      file: this.context.shown,
      line: this.lineNumber,
    });
  }
}
