const MILLISECONDS: [RegExp, number][] = [
  [/^(ns|nanos?|nanoseconds?)$/, 1e-6],
  [/^([uµμ]s|micros?|microseconds?)$/, 1e-3],
  [/^(ms|millis?|milliseconds?)$/, 1],
  [/^(s|secs?|seconds?)$/, 1000],
  [/^(m|mins?|minutes?)$/, 60_000],
  [/^(h|hrs?|hours?)$/, 3_600_000],
  [/^(d|days?)$/, 86_400_000],
  [/^(w|wks?|weeks?)$/, 604_800_000],
];

/** In milliseconds, or nothing if the text is not a duration. */
export function parseDuration(text: string): number | undefined {
  const terms = text.replace(/^[+-]/, "").toLowerCase();
  let [total, used] = [0, 0];
  for (const [term, amount, unit = ""] of terms.matchAll(/(\d+(?:\.\d*)?|\.\d+) ?(\p{L}+) ?/guy)) {
    total += Number(amount) * (MILLISECONDS.find(([names]) => names.test(unit))?.[1] ?? NaN);
    used += term.length;
  }
  const isWhole = terms === "0" || (used > 0 && used === terms.length && Number.isFinite(total));
  return isWhole ? (text.startsWith("-") ? -total : total) : undefined;
}

/** In bytes, or nothing if the text is not a size. */
export function parseSize(text: string): number | undefined {
  const [, amount, prefix = "", binary] = /^(\d+(?:\.\d+)?) ?(?:([kmg])(i)?)?b?$/i.exec(text) ?? [];
  const power = ["", "k", "m", "g"].indexOf(prefix.toLowerCase());
  return amount ? Math.floor(Number(amount) * (binary ? 1024 : 1000) ** power) : undefined;
}
