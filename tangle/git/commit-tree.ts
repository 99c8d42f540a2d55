import { askGit, git } from "./git.js";
import { EMAIL, NAME } from "./signature.js";

function identity(name: string, email: string): NodeJS.ProcessEnv {
  return {
    GIT_AUTHOR_NAME: name,
    GIT_AUTHOR_EMAIL: email,
    GIT_COMMITTER_NAME: name,
    GIT_COMMITTER_EMAIL: email,
  };
}

export const AS_TANGLER = identity(NAME, EMAIL);

/** A reader may never have told git who they are. Their work must not pass for the tangler's. */
export function asReader(top: string): NodeJS.ProcessEnv {
  const isKnown = ["AUTHOR", "COMMITTER"].every((role) =>
    askGit(top, ["var", `GIT_${role}_IDENT`]),
  );
  return isKnown ? {} : identity("reader", "reader@tangle.invalid");
}

export function commitTree(
  top: string,
  tree: string,
  parents: readonly string[],
  message: string,
  who: NodeJS.ProcessEnv,
): string {
  const args = ["commit-tree", ...parents.flatMap((parent) => ["-p", parent]), tree];
  return git(top, args, { input: `${message}\n`, env: who });
}
