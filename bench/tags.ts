import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { atMost, binPath, compare, report, run, sideBySide } from "./measure.js";

const GIT = ["git", "-c", "user.name=Bench", "-c", "user.email=bench@example.com"];
const FILES = 100;

export async function benchTags(scratch: string): Promise<void> {
  const [five, fifty] = [megabyteIn(5, scratch), megabyteIn(50, scratch)];
  await timeBeside("`tags`, 1 MB in 50 parts", fifty, "5 parts", five, 2);
  const [some, many] = [smallChanges(200, scratch), smallChanges(2000, scratch)];
  await timeBeside("`tags`, 2,000 small parts", many, "200 parts", some, 12);
}

async function timeBeside(work: string, book: string, name: string, other: string, limit: number) {
  const { ours, theirs } = await sideBySide(5, {
    ours: () => cold(book),
    theirs: () => cold(other),
  });
  report(work, compare(ours, theirs, name), atMost(limit, ours / theirs));
}

/** Fifty chapters, a little over 1 MB, shared out among the parts. */
function megabyteIn(parts: number, scratch: string): string {
  const docs = join(scratch, `tags-${parts}`, "docs");
  run([process.execPath, "bench/make-book.mjs", docs, "50"]);
  readdirSync(docs).forEach((name, index, all) => {
    const part = 1 + Math.floor((index * parts) / all.length);
    writeFileSync(join(docs, name), inPart(part, readFileSync(join(docs, name), "utf8")));
  });
  return join(docs, "..");
}

/** Each part replaces a few lines of one file. */
function smallChanges(parts: number, scratch: string): string {
  const docs = join(scratch, `tags-${parts}`, "docs");
  mkdirSync(docs, { recursive: true });
  const chunk = (header: string, code: string) => `\`\`\`\n${header}\n${code}\n@\n\`\`\`\n`;
  const files = Array.from({ length: FILES }, (_, file) => [
    chunk(`<<src/${file}.txt>>=`, `${"a line that stays\n".repeat(50)}<<end of ${file}>>`),
    chunk(`<<end of ${file}>>=`, "at first"),
  ]);
  writeFileSync(join(docs, "shared.md"), files.flat().join(""));
  for (let part = 1; part <= parts; part++) {
    const change = chunk(`<<end of ${part % FILES}>>:=`, `as of\npart ${part}`);
    writeFileSync(join(docs, `part-${part}.md`), inPart(part, change));
  }
  return join(docs, "..");
}

function inPart(part: number, text: string): string {
  return `---\npart: ${part}\n---\n${text}`;
}

/** Milliseconds in a new repository, which has none of the tags' objects. */
function cold(book: string): number {
  rmSync(join(book, ".git"), { recursive: true, force: true });
  run([...GIT, "init", "-q", "-b", "main"], book);
  run([...GIT, "add", "."], book);
  run([...GIT, "commit", "-q", "-m", "Write the book"], book);
  const start = performance.now();
  run([process.execPath, binPath("tangle"), "tags"], book);
  return performance.now() - start;
}
