import { fail, throwIfAny } from "../base/fault.js";
import { DEFAULT_FOLDER } from "../read/find-chapters.js";
import { refuseWarningsIfStrict } from "../read/strict.js";
import { git, headCommit, listTree } from "./git.js";
import { readCommittedProject } from "./head.js";
import { commitParts } from "./part-commits.js";
import { isFromPartTag, isTanglers, signature } from "./signature.js";

/** A tag as it is and as it should be. Without `wanted`, its part has left the book. */
export interface Tag {
  readonly name: string;
  readonly current?: string;
  readonly wanted?: string;
}

/** The tags that HEAD calls for; nothing when HEAD is a part tag or work on top of one. */
export async function planTags(cwd: string): Promise<Tag[] | undefined> {
  const head = headCommit(cwd) ?? fail("tags need git, and a repository with a commit");
  if (isFromPartTag(cwd)) return undefined;

  const tree = listTree(cwd, head);
  const project = await readCommittedProject(cwd, tree, [DEFAULT_FOLDER]);
  if (project.book.chapters.length === 0) {
    fail(`HEAD has no chapters in ${DEFAULT_FOLDER}/; tags are made from what is committed`);
  }
  refuseWarningsIfStrict(project, project.book.lastPart);
  const stem = project.settings["tag-prefix"];
  const folder = git(cwd, ["rev-parse", "--show-prefix"]);
  const existing = listTags(cwd, stem);
  const isOurs = (part: number, id: string): boolean =>
    isTanglers(cwd, id, signature(folder, part));

  throwIfAny(
    [...existing]
      .filter(([part, id]) => project.book.parts.includes(part) && !isOurs(part, id))
      .map(([part]) => ({
        message: `the tag ${stem}${part} was not made by tangle for this book; rename it, or set tag-prefix in book.yml`,
      })),
  );
  const commits = commitParts(project, head, tree);
  const retired = [...existing].filter(([part, id]) => !commits.has(part) && isOurs(part, id));
  return [...commits.keys(), ...retired.map(([part]) => part)].map((part) => ({
    name: `${stem}${part}`,
    current: existing.get(part),
    wanted: commits.get(part),
  }));
}

/** Moves all the tags or none, and none that has changed since it was looked at. */
export function moveTags(cwd: string, tags: readonly Tag[]): void {
  const orders = tags.map(({ name, current, wanted }) => {
    if (!wanted) return `delete refs/tags/${name} ${current}\n`;
    return current
      ? `update refs/tags/${name} ${wanted} ${current}\n`
      : `create refs/tags/${name} ${wanted}\n`;
  });
  git(cwd, ["update-ref", "--stdin"], { input: orders.join("") });
}

function listTags(cwd: string, stem: string): Map<number, string> {
  const format = "--format=%(objectname) %(refname:strip=2)";
  const tags = new Map<number, string>();
  for (const row of git(cwd, ["for-each-ref", format, `refs/tags/${stem}*`]).split("\n")) {
    const [id = "", name = ""] = row.split(" ");
    const number = name.slice(stem.length);
    if (/^(0|[1-9]\d*)$/.test(number)) tags.set(Number(number), id);
  }
  return tags;
}
