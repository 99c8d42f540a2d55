import { collect, type Fault, throwIfAny } from "../base/fault.js";
import { everyPart } from "../expand/every-part.js";
import type { CommittedBook } from "./committed-book.js";
import { importChain, type NewCommit } from "./fast-import.js";
import { git } from "./git.js";
import { PartTrees } from "./part-trees.js";
import { AUTHOR, signature } from "./signature.js";
import type { StandIn } from "./stand-in.js";

/** Writes a chain of commits, one for each part, and returns their ids. It moves no ref. */
export function commitParts(source: CommittedBook, standIn: StandIn): Map<number, string> {
  const { repository, tree, project, name } = source;
  const trees = new PartTrees(source, standIn);
  const commits: NewCommit[] = [];
  const faults: Fault[] = [];
  for (const outputs of everyPart(project.book, faults)) {
    const { part } = outputs;
    const origin = `Made by "tangle tags" from ${tree.commit}.`;
    const message = `Part ${part}\n\n${origin}\n\n${signature({ book: name, part })}\n`;
    try {
      commits.push({ message, edits: trees.next(outputs) });
    } catch (error) {
      collect(error, faults);
    }
  }
  throwIfAny(faults);

  const header = git(repository.top, ["cat-file", "commit", tree.commit]);
  const start = /^tree (\w+)/.exec(header)?.[1] ?? "";
  const date = /^committer .*> (\d+ \S+)$/m.exec(header)?.[1];
  const ids = importChain(repository.top, start, `${AUTHOR} ${date}`, commits);
  return new Map(project.book.parts.map((part, index) => [part, ids[index] ?? ""]));
}
