// Tangles part after part, and expands again only the files that a part can have changed.
import { collect, type Fault } from "../base/fault.js";
import { foldersAbove } from "../base/folders.js";
import { groupBy } from "../base/group.js";
import { MAX_OUTPUT_BYTES } from "../base/limits.js";
import { type Book, type Definition, eachReference } from "../model/book.js";
import { Chunks, reachableFrom } from "./chunks.js";
import { type Output, outputsOf } from "./outputs.js";
import { tanglePart } from "./part.js";
import { outputPath } from "./paths.js";

export interface PartOutputs {
  readonly part: number;
  /** By path. It holds only until the next part is asked for. */
  readonly outputs: ReadonlyMap<string, Output>;
  /** The outputs that differ from those of the part before. */
  readonly changed: readonly Output[];
  readonly removed: readonly string[];
}

/** What `outputsOf` gives for each part. A part with faults adds them, and is not yielded. */
export function* everyPart(book: Book, faults: Fault[]): Generator<PartOutputs, void> {
  const definitionsIn = groupBy(book.definitions, ({ chapter }) => chapter.part);
  const copiesIn = groupBy(book.copies, ({ chapter }) => chapter.part);
  const files = new Set(book.files);
  const copiesOf = groupBy(book.copies, ({ name }) => name);
  const order = new Map(book.copies.map((copy, index) => [copy, index]));
  const rivalsOf = rivalsAmong([...new Set([...files, ...copiesOf.keys()])]);
  const graph = new ChunkGraph(book);
  const outputs = new Map<string, Output>();
  let [bytes, isSound] = [0, true];

  /** Tangles a book of only what the part touches. Nothing if it takes the whole book to tell. */
  const tangleTouched = (part: number, touched: ReadonlySet<string>) => {
    if (graph.chunks.failures.length > 0) return undefined;
    const copied = copiesIn.get(part)?.map(({ name }) => name) ?? [];
    const own = [...[...touched].filter((name) => files.has(name)), ...copied];
    const names = [...new Set(own.flatMap(rivalsOf))];
    const copies = names
      .flatMap((name) => copiesOf.get(name) ?? [])
      .sort((a, b) => (order.get(a) ?? 0) - (order.get(b) ?? 0));
    const some = { ...book, files: names.filter((name) => files.has(name)), copies };
    const chunks = graph.chunks.only(reachableFrom([...touched, ...some.files], graph.chunks));
    try {
      const changed = outputsOf(some, part, tanglePart(some, part, chunks));
      // The limit is held against an estimate, so leave it to `outputsOf` in good time.
      if (bytes + sizeOf(changed) > MAX_OUTPUT_BYTES / 2) return undefined;
      return { changed, paths: [...new Set(names.map(outputPath))] };
    } catch (error) {
      collect(error, []);
      return undefined;
    }
  };

  for (const part of book.parts) {
    const touched = graph.add(definitionsIn.get(part) ?? []);
    let step = isSound ? tangleTouched(part, touched) : undefined;
    try {
      step ??= { changed: outputsOf(book, part), paths: [...outputs.keys()] };
      isSound = true;
    } catch (error) {
      collect(error, faults);
      isSound = false;
      continue;
    }
    const earlier = step.paths.flatMap((path) => outputs.get(path) ?? []);
    const before = new Map(earlier.map((output) => [output.path, output]));
    for (const path of before.keys()) outputs.delete(path);
    for (const output of step.changed) outputs.set(output.path, output);
    bytes += sizeOf(step.changed) - sizeOf(earlier);
    const removed = [...before.keys()].filter((path) => !outputs.has(path));
    const changed = step.changed.filter((output) => !isSame(output, before.get(output.path)));
    yield { part, outputs, changed, removed };
  }
}

/**
 * For a name, those that no part may have beside it, and theirs in turn: the same path in any
 * letter case, its folders, and what is inside it. A part that has two must be seen to fail.
 */
function rivalsAmong(names: readonly string[]): (name: string) => readonly string[] {
  const keyOf = (name: string): string => outputPath(name).toLowerCase();
  const keys = new Set(names.map(keyOf));
  const outermost = (name: string): string => {
    const key = keyOf(name);
    return foldersAbove(key).find((folder) => keys.has(folder)) ?? key;
  };
  const families = groupBy(names, outermost);
  return (name) => families.get(outermost(name)) ?? [];
}

function isSame(output: Output, other: Output | undefined): boolean {
  return output.content === other?.content && output.executable === other.executable;
}

function sizeOf(outputs: readonly Output[]): number {
  return outputs.reduce((total, { content }) => total + Buffer.byteLength(content), 0);
}

/** The chunks as the parts so far have left them, and which have referred to which. */
class ChunkGraph {
  readonly chunks: Chunks;
  private readonly users = new Map<string, Set<string>>();

  constructor(book: Book) {
    this.chunks = new Chunks({ ...book, definitions: [] }, 0);
  }

  /** Returns the names that these definitions touch: their own, and all that reach them. */
  add(definitions: readonly Definition[]): Set<string> {
    for (const definition of definitions) {
      const { name } = definition;
      this.chunks.apply(definition);
      eachReference(definition, (used) =>
        this.users.set(used.name, (this.users.get(used.name) ?? new Set<string>()).add(name)),
      );
    }
    const touched = new Set(definitions.map(({ name }) => name));
    for (const name of touched) for (const user of this.users.get(name) ?? []) touched.add(user);
    return touched;
  }
}
