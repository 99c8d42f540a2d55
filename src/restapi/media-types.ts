export function essenceOf(mediaType: string): string {
  return mediaType.replace(/;.*/s, "").trim().toLowerCase();
}

export function isJson(mediaType: string): boolean {
  return /[/+]json$/.test(essenceOf(mediaType));
}

/** Whether a type is the one that a spec names, or falls under its `*` as in `image/*`. */
export function fits(essence: string, pattern: string): boolean {
  const wanted = essenceOf(pattern);
  const isRange = wanted.endsWith("/*") && essence.startsWith(wanted.slice(0, -1));
  return wanted === essence || wanted === "*/*" || isRange;
}
