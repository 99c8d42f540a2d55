import { throwIfAny } from "../base/fault.js";
import { moveTags, planTags, type Tag } from "../git/tags.js";
import { say } from "../terminal/report.js";

export async function run({ check }: { check?: boolean }): Promise<void> {
  const tags = await planTags(process.cwd());
  if (!tags) {
    say("HEAD is a part tag, or work on top of one, so the tags stay as they are");
    return;
  }
  const outdated = tags.filter((tag) => tag.current !== tag.wanted);
  if (check) {
    const complain = (tag: Tag) => describe(tag, "is missing", "is stale", "is left over");
    throwIfAny(outdated.map((tag) => ({ message: `${complain(tag)}; run tangle tags` })));
  } else if (outdated.length > 0) {
    moveTags(process.cwd(), outdated);
  }
  for (const tag of tags) say(describe(tag, "made", "moved", "removed"));
}

function describe(tag: Tag, missing: string, stale: string, leftOver: string): string {
  if (tag.current === tag.wanted) return `${tag.name} is up to date`;
  return `${tag.name} ${!tag.current ? missing : tag.wanted ? stale : leftOver}`;
}
