import { styleText } from "node:util";
import type { Advice } from "../follow/advice.js";
import type { Row } from "../follow/excerpt.js";
import { sectionsOf } from "../parse/headings.js";
import { say } from "./report.js";

/** How the reader calls `follow`, up to its options. */
export const FOLLOW_CALL =
  process.env.npm_lifecycle_event === "follow" ? "npm run follow --" : "tangle follow";

type Style = "bold" | "dim" | "green" | "red" | "yellow" | "cyan";

const LOOKS: Record<Row["kind"], [sign: string, style: Style]> = {
  kept: [" ", "dim"],
  gap: [" ", "dim"],
  added: ["+", "green"],
  removed: ["-", "red"],
};

export function showAdvice({ isOnTrack, status, notes, place, excerpts, next }: Advice): void {
  const section = place && sectionsOf(place.chapter).findLast(({ line }) => line <= place.line);
  const heading = place && [
    paint("cyan", `${place.chapter.path}:${place.line}`),
    ...(section ? [paint("bold", section.title)] : []),
    ...(place.chunk ? [plain(place.chunk)] : []),
  ];
  const paragraphs = [
    [paint(isOnTrack ? "green" : "yellow", status), ...notes.map(plain)],
    heading ? [heading.join("  ")] : [],
    ...excerpts.map(({ file, rows }) => [paint("bold", file), ...rows.map(showRow)]),
    [paint("bold", `Next: ${next}`)],
  ];
  say(paragraphs.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n"));
}

function showRow({ kind, number, text }: Row): string {
  const [sign, style] = LOOKS[kind];
  return paint(style, `${String(number ?? "").padStart(4)} ${sign} ${text}`.trimEnd());
}

function paint(style: Style, text: string): string {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isWanted = FORCE_COLOR ? FORCE_COLOR !== "0" : process.stdout.isTTY && TERM !== "dumb";
  return isWanted && !NO_COLOR
    ? styleText(style, plain(text), { validateStream: false })
    : plain(text);
}

/** A file's text must not be able to steer the terminal. */
function plain(text: string): string {
  return text.replace(/[^\P{Cc}\t]/gu, "\ufffd");
}
