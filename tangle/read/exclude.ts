import picomatch from "picomatch";

// `!(a|b)` is a pattern of its own, not a negation.
const NEGATIONS = /^!+(?!\()/;

/**
 * Matches the paths that `exclude:` names, and everything inside a folder that it names. A pattern
 * that starts with `!` takes paths back, and the last pattern that matches decides.
 */
export function excluder(patterns: readonly string[]): (path: string) => boolean {
  const rules = patterns.flatMap((pattern) => {
    const negations = NEGATIONS.exec(pattern)?.[0].length ?? 0;
    const glob = pattern.slice(negations).replace(/^\.?\/|\/$/g, "");
    if (glob === "") return [];
    const matches = picomatch([glob, `${glob}/**`], { dot: true, nonegate: true });
    return { matches, excludes: negations % 2 === 0 };
  });
  return (path) => rules.findLast(({ matches }) => matches(path))?.excludes ?? false;
}
