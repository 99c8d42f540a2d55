import type { Fault } from "../base/fault.js";
import type { OutputFolder } from "../disk/output-folder.js";
import { fingerprint, type State } from "../disk/state.js";
import { faultsOfPart, tanglePart } from "../expand/part.js";
import type { Book } from "../model/book.js";
import type { Difference } from "./survey.js";

interface AtRisk extends Difference {
  readonly print: string;
}

/** A fault for each file that the run would overwrite or remove, and that could not be had again. */
export async function guardEdits(
  differences: readonly Difference[],
  book: Book,
  out: OutputFolder,
  state: State | undefined,
): Promise<Fault[]> {
  let atRisk: AtRisk[] = differences.flatMap((difference) => {
    if (!difference.existing || difference.kind === "not executable") return [];
    const print = fingerprint(difference.existing.bytes);
    const isOurs = state?.files.get(difference.path)?.fingerprints.includes(print);
    return isOurs ? [] : [{ ...difference, print }];
  });
  const spareThoseIn = (copies: ReadonlyMap<string, string | Buffer>): void => {
    atRisk = atRisk.filter(({ path, print }) => {
      const copy = copies.get(path);
      return copy === undefined || fingerprint(copy) !== print;
    });
  };

  for (const part of book.parts) {
    if (atRisk.length === 0 || faultsOfPart(book, part).length > 0) continue;
    spareThoseIn(new Map(tanglePart(book, part).map((file) => [file.path, file.text])));
  }
  if (atRisk.length > 0 && out.isInRepository()) {
    const { filesAtHead } = await import("../git/head.js");
    spareThoseIn(
      filesAtHead(
        out.root,
        atRisk.map(({ path }) => path),
      ),
    );
  }
  return atRisk.map(({ path, wanted }) => ({
    at: { file: out.shown(path) },
    message:
      `has edits that tangling would ${wanted ? "overwrite" : "remove with the file"}; ` +
      "run tangle stitch to keep them, or add --force to drop them",
  }));
}
