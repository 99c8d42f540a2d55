import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { atMost, binPath, compare, report, run, sideBySide } from "./measure.js";

const PATCHES_PER_PART = 10;

export async function benchPatches(scratch: string): Promise<void> {
  const time = (parts: number) => {
    const book = makeBook(join(scratch, `patches-${parts}`), parts);
    return () => {
      rmSync(join(book, "out"), { recursive: true, force: true });
      const start = performance.now();
      run([process.execPath, binPath("tangle"), "--out", "out"], book);
      return performance.now() - start;
    };
  };
  const { small, large } = await sideBySide(7, { small: time(200), large: time(2000) });
  const work = "`tangle`, 2,000 parts and 20,000 patches";
  report(work, compare(large, small, "a tenth of that"), atMost(12, large / small));
}

/** Every patch changes a line of the same chunk, and makes it longer. */
function makeBook(folder: string, parts: number): string {
  mkdirSync(join(folder, "docs"), { recursive: true });
  writeFileSync(join(folder, "docs/start.md"), "```\n<<list.txt>>=\nnext 0\n```\n");
  for (let part = 1; part <= parts; part++) {
    const patches = Array.from({ length: PATCHES_PER_PART }, (_, index) => {
      const n = (part - 1) * PATCHES_PER_PART + index;
      return `\`\`\`diff\n<<list.txt>>~=\n-next ${n}\n+item ${n} {\n+}\n+next ${n + 1}\n\`\`\`\n`;
    });
    writeFileSync(
      join(folder, `docs/${part}.md`),
      `---\npart: ${part}\n---\n${patches.join("\n")}`,
    );
  }
  return folder;
}
