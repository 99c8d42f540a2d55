// Tangles part after part, and expands again only the files that a part can have changed.
import { collect, type Fault } from "../base/fault.js";
import { groupBy } from "../base/group.js";
import { MAX_OUTPUT_BYTES } from "../base/limits.js";
import { type Book, type Definition, eachReference } from "../model/book.js";
import { Chunks } from "./chunks.js";
import { type Output, outputsOf } from "./outputs.js";
import { checkPaths, outputPath } from "./paths.js";

export interface PartOutputs {
  readonly part: number;
  /** By path. It holds only until the next part is asked for. */
  readonly outputs: ReadonlyMap<string, Output>;
  /** The outputs that differ from those of the part before. */
  readonly changed: readonly Output[];
  readonly removed: readonly string[];
}

/** What `outputsOf` gives for each part. A part with faults adds them, and is not yielded. */
export function* everyPart(book: Book, faults: Fault[]): Generator<PartOutputs> {
  const definitionsIn = groupBy(book.definitions, ({ chapter }) => chapter.part);
  const copiesIn = groupBy(book.copies, ({ chapter }) => chapter.part);
  const files = new Set(book.files);
  // Such faults are not in any one file, so it takes the whole book to report them.
  const needsWholeBook =
    hasPathFaults([...files, ...new Set(book.copies.map(({ name }) => name))]) ||
    new Chunks(book, book.lastPart).failures.length > 0;
  const graph = new ChunkGraph();
  const outputs = new Map<string, Output>();
  let [bytes, isSound] = [0, true];

  /** Tangles a book of only what the part touches. Nothing if it takes the whole book to tell. */
  const tangleTouched = (part: number, touched: ReadonlySet<string>) => {
    const names = [...touched].filter((name) => files.has(name));
    const copied = new Set(copiesIn.get(part)?.map(({ name }) => outputPath(name)));
    const copies =
      copied.size > 0 ? book.copies.filter(({ name }) => copied.has(outputPath(name))) : [];
    const definitions = graph.definitionsBelow(touched);
    try {
      const changed = outputsOf({ ...book, definitions, files: names, copies }, part);
      // The limit is held against an estimate, so leave it to `outputsOf` in good time.
      if (bytes + sizeOf(changed) > MAX_OUTPUT_BYTES / 2) return undefined;
      return { changed, paths: [...names.map(outputPath), ...copied] };
    } catch (error) {
      collect(error, []);
      return undefined;
    }
  };

  for (const part of book.parts) {
    const touched = graph.add(definitionsIn.get(part) ?? []);
    let step = isSound && !needsWholeBook ? tangleTouched(part, touched) : undefined;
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

/** If the paths of all parts together have no fault, those of one part have none. */
function hasPathFaults(names: readonly string[]): boolean {
  const faults: Fault[] = [];
  checkPaths(
    names.map((name) => ({ name, label: name, at: { file: name } })),
    faults,
  );
  return faults.length > 0;
}

function isSame(output: Output, other: Output | undefined): boolean {
  return output.content === other?.content && output.executable === other.executable;
}

function sizeOf(outputs: readonly Output[]): number {
  return outputs.reduce((total, { content }) => total + Buffer.byteLength(content), 0);
}

/** The definitions in force so far, and which chunks have referred to which. */
class ChunkGraph {
  private readonly inForce = new Map<string, Definition[]>();
  private readonly users = new Map<string, Set<string>>();

  /** Returns the names that these definitions touch: their own, and all that reach them. */
  add(definitions: readonly Definition[]): Set<string> {
    for (const definition of definitions) {
      const { name, operator } = definition;
      const earlier = operator === ":=" ? undefined : this.inForce.get(name);
      if (earlier) earlier.push(definition);
      else this.inForce.set(name, [definition]);
      eachReference(definition, (used) =>
        this.users.set(used.name, (this.users.get(used.name) ?? new Set<string>()).add(name)),
      );
    }
    const touched = new Set(definitions.map(({ name }) => name));
    for (const name of touched) for (const user of this.users.get(name) ?? []) touched.add(user);
    return touched;
  }

  /** The definitions of these chunks and of all that they use. */
  definitionsBelow(names: ReadonlySet<string>): Definition[] {
    const found = new Set(names);
    const definitions: Definition[] = [];
    for (const name of found) {
      for (const definition of this.inForce.get(name) ?? []) {
        definitions.push(definition);
        eachReference(definition, (used) => found.add(used.name));
      }
    }
    return definitions;
  }
}
