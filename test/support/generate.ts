import fc from "fast-check";

/** Fixed, so that a failure can be had again. SEED and RUNS widen the search by hand. */
export const seeded = (runs) => ({
  seed: Number(process.env.SEED ?? 20),
  numRuns: Number(process.env.RUNS ?? runs),
});

export const joined = (tokens, maxLength) =>
  fc.array(fc.constantFrom(...tokens), { maxLength, size: "max" }).map((all) => all.join(""));
