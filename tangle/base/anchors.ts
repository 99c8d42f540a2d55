import { groupBy } from "./group.js";

/** An index in one list, and the index of the same item in another. */
export type Pair = [number, number];

// With unique items sparser than this, one that has moved could mislead the whole diff.
const MOST_ITEMS_PER_ANCHOR = 200;

/**
 * Pairs items without a search, as patience diff does: those that each list has once, or failing
 * that those that both have equally often, first with first.
 */
export function findAnchors(before: readonly string[], after: readonly string[]): Pair[] {
  const inAfter = groupBy(after.keys(), (index) => after[index]);
  const [unique, all]: [Pair[], Pair[]] = [[], []];
  for (const [item, places] of groupBy(before.keys(), (index) => before[index])) {
    const others = inAfter.get(item);
    if (others?.length !== places.length) continue;
    if (places.length === 1) unique.push([places[0], others[0]]);
    for (const [nth, from] of places.entries()) all.push([from, others[nth] ?? 0]);
  }
  const anchors = longestInOrder(unique);
  return anchors.length * MOST_ITEMS_PER_ANCHOR >= before.length ? anchors : longestInOrder(all);
}

/** Adds to the anchors what `pairUp` finds in each gap between them. */
export function pairBetween<Item>(
  anchors: readonly Pair[],
  before: readonly Item[],
  after: readonly Item[],
  pairUp: (before: Item[], after: Item[]) => Pair[],
): Pair[] {
  const pairs: Pair[] = [];
  let [from, to] = [0, 0];
  const fillUpTo = (fromEnd: number, toEnd: number): void => {
    if (from === fromEnd || to === toEnd) return;
    for (const [a, b] of pairUp(before.slice(from, fromEnd), after.slice(to, toEnd))) {
      pairs.push([from + a, to + b]);
    }
  };
  for (const anchor of anchors) {
    fillUpTo(anchor[0], anchor[1]);
    pairs.push(anchor);
    [from, to] = [anchor[0] + 1, anchor[1] + 1];
  }
  fillUpTo(before.length, after.length);
  return pairs;
}

interface Chain {
  readonly last: Pair;
  readonly rest?: Chain;
}

/** The most pairs that can be kept with none crossing another. */
function longestInOrder(pairs: readonly Pair[]): Pair[] {
  // For each length, the chain that ends earliest.
  const chains: Chain[] = [];
  for (const pair of pairs.toSorted((a, b) => a[0] - b[0])) {
    let [low, high] = [0, chains.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((chains[middle]?.last[1] ?? 0) < pair[1]) low = middle + 1;
      else high = middle;
    }
    chains[low] = { last: pair, rest: chains[low - 1] };
  }
  const longest: Pair[] = [];
  for (let chain = chains.at(-1); chain; chain = chain.rest) longest.push(chain.last);
  return longest.reverse();
}
