// Brings a corrected book to a reader, wherever they are working.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fail, TangleError } from "../base/fault.js";
import { refuseAmendedPart } from "./amended.js";
import { bringIn, type Incoming } from "./bring-in.js";
import { AS_TANGLER, commitTree } from "./commit-tree.js";
import { askGit, git } from "./git.js";
import { fromProject, openRepository, type Repository } from "./repository.js";
import { AUTHOR, isFromPartTag, readSignature, signature } from "./signature.js";
import { moveTags, planTags, type Tag } from "./tags.js";
import { fastForwardLocalCopy, fetchUpstream, trackedBranch, type Upstream } from "./upstream.js";

const UNFINISHED = {
  MERGE_HEAD: "merge",
  "rebase-merge": "rebase",
  "rebase-apply": "rebase",
  CHERRY_PICK_HEAD: "cherry-pick",
  REVERT_HEAD: "revert",
};

export interface Update {
  readonly from: string;
  readonly tags: readonly Tag[];
  /** From the project's folder. */
  readonly changed: readonly string[];
}

export function update(cwd: string, paths: readonly string[], from?: string): Promise<Update> {
  const repository = openRepository(cwd);
  for (const [mark, work] of Object.entries(UNFINISHED)) {
    if (existsSync(join(repository.gitFolder, mark)))
      fail(`a ${work} is under way; finish it, or give it up with git ${work} --abort`);
  }
  const { top } = repository;
  const isOnPart = isFromPartTag(cwd);
  const upstream = fetchUpstream(top, isOnPart ? from : (from ?? trackedBranch(top)));
  refuseAmendedPart(repository, upstream.commit);
  return (isOnPart ? updatePart : updateBook)(repository, paths, upstream);
}

/** On the book's own history, this is a pull and then `tangle tags`. */
async function updateBook(
  repository: Repository,
  paths: readonly string[],
  { name, commit }: Upstream,
): Promise<Update> {
  const { top, head, cwd } = repository;
  const base = askGit(top, ["merge-base", head, commit]);
  const inPlaceOfMerge = base === head ? commit : undefined;
  const incoming = { commit, message: `Merge ${name}`, inPlaceOfMerge };
  const changed = base === commit ? [] : await merge(repository, incoming);
  const { tags } = await planTags(repository, openRepository(cwd).head, paths);
  moveTags(repository, tags);
  return { from: name, tags, changed };
}

async function updatePart(
  repository: Repository,
  paths: readonly string[],
  upstream: Upstream,
): Promise<Update> {
  const { top, head } = repository;
  const from = upstream.name;
  const base = git(top, ["rev-list", "-1", "--topo-order", "-F", `--committer=${AUTHOR}`, head]);
  const signed =
    readSignature(git(top, ["cat-file", "commit", base])) ??
    fail(`cannot tell which part the commit ${base} is from`);
  const { book, tags } = await planTags(repository, upstream.commit, paths);
  if (book !== signed.book) {
    fail(`your work began from the book in ${signed.book}, not ${book}; update that one`);
  }
  const tag =
    tags.find(({ part }) => part === signed.part)?.wanted ??
    fail(`${from} has no part ${signed.part} any more, so nothing was changed`);
  moveTags(repository, tags);
  fastForwardLocalCopy(top, upstream);

  const [before, after] = git(top, ["rev-parse", `${base}^{tree}`, `${tag}^{tree}`]).split("\n");
  if (head === tag || (before === after && head !== base)) return { from, tags, changed: [] };
  // The old tag and the new share no history. This commit joins them, so that git sees the
  // correction as a change to the old one. It is also where the next update starts from.
  const message = `Part ${signed.part}, corrected\n\n${signature(signed)}`;
  const commit = commitTree(top, `${tag}^{tree}`, [base, tag], message, AS_TANGLER);
  const changed = await merge(repository, {
    commit,
    message: `Bring in the corrected book from ${from}`,
    inPlaceOfMerge: head === base ? tag : undefined,
  });
  return { from, tags, changed };
}

async function merge(repository: Repository, incoming: Incoming): Promise<string[]> {
  const { changed, conflicts } = await bringIn(repository, incoming);
  if (conflicts.length === 0) return changed.map((path) => fromProject(repository, path));
  const steps = [
    '  git add -A && git commit -m "My work"    # unless it is all committed',
    `  git merge ${incoming.commit.slice(0, 12)}`,
    "  # in each file above, keep what you want between <<<<<<< and >>>>>>>",
    "  git commit -a --no-edit",
    "Then update again. Until that commit, git merge --abort takes you back.",
  ];
  // A merge replaces an ignored file without a word.
  const caution = (path: string): string =>
    askGit(repository.top, ["check-ignore", "--", path])
      ? "; git ignores it, so git add --force it first"
      : "";
  throw new TangleError([
    ...conflicts.map((path) => ({
      at: { file: fromProject(repository, path) },
      message: `your work and the correction conflict here${caution(path)}`,
    })),
    { message: "your files and commits are as they were. To go on:", detail: steps.join("\n") },
  ]);
}
