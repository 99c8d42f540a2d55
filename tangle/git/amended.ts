// A reader may amend a part's commit, or cherry-pick one. Their history then lacks the commit that
// a correction is measured from, and only half of it would reach them.
import { fail } from "../base/fault.js";
import { git } from "./git.js";
import type { Repository } from "./repository.js";
import { AUTHOR, readSignature } from "./signature.js";

export function refuseAmendedPart({ top, head }: Repository, upstream: string): void {
  const own = `${upstream}..${head}`;
  const [newest] = listCommits(top, ["-1", "--first-parent", `--author=${AUTHOR}`, own]);
  if (!newest?.signed || newest.committer === AUTHOR) return;
  const { id, signed, date, message } = newest;
  const original = listCommits(top, ["--reflog", "--tags", `--committer=${AUTHOR}`]).find(
    (other) => other.date === date && other.message === message,
  );
  const cause = `your commit ${id} has taken the place of part ${signed.part}'s own, as after git commit --amend`;
  const remedy = original
    ? `run git reset --soft ${original.id}, which keeps your files, commit them, and update again`
    : "start a branch from that part's tag, and copy your files into it";
  fail(`${cause}, so nothing was changed; ${remedy}`);
}

function listCommits(top: string, selection: readonly string[]) {
  const format = "--format=%h%n%at%n%cn <%ce>%n%B%x00";
  const records = git(top, ["rev-list", "-F", format, ...selection, "--"]);
  return records.split("\0").flatMap((record) => {
    // The first line is rev-list's own.
    const [, id, date, committer, ...body] = record.trim().split("\n");
    const message = body.join("\n");
    return id ? { id, date, committer, message, signed: readSignature(message) } : [];
  });
}
