import { isBackground, type Transcript } from "../parse/transcripts.js";

const STARTS_A_JOB = /[^&>|]&(\s|$)/;
const PORT = /(?:localhost:|\d\.\d+:|\]:|\s:|\bport\W{1,3}|\s-p ?)(\d{2,5})\b/gi;

/**
 * Whether a chapter's server may listen on a port that is not swapped. Two of those must not run at
 * once: one could even pass by talking to the other's.
 */
export function mayUseFixedPort({ blocks }: Transcript, swapped: readonly number[]): boolean {
  const text = blocks.flatMap(({ lines }) => lines).join("\n");
  if (!blocks.some(isBackground) && !STARTS_A_JOB.test(text)) return false;
  const named = [...text.matchAll(PORT)].map(([, digits]) => Number(digits));
  return swapped.length === 0 || named.some((port) => !swapped.includes(port));
}
