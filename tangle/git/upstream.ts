// Finds and fetches the branch that the author publishes.
import { fail } from "../base/fault.js";
import { askGit, git } from "./git.js";

export interface Upstream {
  /** Such as `origin/main`. */
  readonly name: string;
  readonly commit: string;
}

const HOW_TO_NAME = "name the book's branch, as in: tangle update --from origin/main";

/** Fetches the branch that is `named`, or else the main one of the remote that was cloned. */
export function fetchUpstream(top: string, named: string | undefined): Upstream {
  const remotes = git(top, ["remote"]).split("\n").filter(Boolean);
  const usual = remotes.length === 1 ? remotes[0] : remotes.find((name) => name === "origin");
  const remote = named ? remotes.find((name) => named.startsWith(`${name}/`)) : usual;
  if (remote) {
    // No tags: git refuses to move them, and the author need not have published any.
    git(top, ["fetch", "-q", "--no-tags", "--", remote, `+refs/heads/*:refs/remotes/${remote}/*`]);
  }
  const name =
    named ?? mainBranchOf(top, remote ?? fail(`there is no remote to fetch; ${HOW_TO_NAME}`));
  const commit = askGit(top, ["rev-parse", "--verify", "--end-of-options", `${name}^{commit}`]);
  return { name, commit: commit ?? fail(`there is no branch ${name}; ${HOW_TO_NAME}`) };
}

/** The branch that `git pull` would merge. */
export function trackedBranch(top: string): string | undefined {
  return askGit(top, ["rev-parse", "--abbrev-ref", "@{upstream}"]);
}

function mainBranchOf(top: string, remote: string): string {
  const recorded = () => askGit(top, ["rev-parse", "--abbrev-ref", `refs/remotes/${remote}/HEAD`]);
  if (!recorded()) askGit(top, ["remote", "set-head", "--auto", "--", remote]);
  const known = recorded();
  if (known) return known;
  const listed = git(top, [
    "for-each-ref",
    "--format=%(refname:strip=2)",
    `refs/remotes/${remote}`,
  ]);
  const branches = listed.split("\n").filter(Boolean);
  const guess = branches.length === 1 ? branches[0] : branches.find((b) => b === `${remote}/main`);
  return guess ?? fail(`${remote} has no default branch; ${HOW_TO_NAME}`);
}

/** Or `tangle tags` there would take the tags back. Git moves only a branch that is idle and behind. */
export function fastForwardLocalCopy(top: string, { name, commit }: Upstream): void {
  const local = `refs/heads/${name.slice(name.indexOf("/") + 1)}`;
  if (git(top, ["for-each-ref", "--format=%(upstream:short)", local]) !== name) return;
  askGit(top, ["fetch", "-q", "--no-tags", ".", `${commit}:${local}`]);
}
