import { type Block, type Fence, isIgnored } from "../model/book.js";
import type { ParsedChapter } from "../parse/chapter.js";

/** The fences of a chapter that hold no definition and are not marked `ignore`. */
export function plainFences({ chapter, definitions }: ParsedChapter): (Block & { fence: Fence })[] {
  let next = 0;
  return chapter.blocks.filter((block): block is Block & { fence: Fence } => {
    const first = next;
    while (definitions[next]?.block === block) next++;
    return next === first && block.fence !== undefined && !isIgnored(block);
  });
}
