import type { Use } from "../expand/expand.js";
import { isInline, lineage, templateOf } from "./uses.js";

interface Indentation {
  before?: string;
  after?: string;
  hasUntouchedLine?: boolean;
}

/** Works out how far each reference must be indented for the edited lines to come out right. */
export class Paddings {
  private readonly indentations = new Map<Use, Indentation>();
  private readonly settled = new Map<Use, string>();
  private readonly inline = new Map<object, string[]>();

  /** Notes that a line of this use became these lines. Call it for every line before `of`. */
  observe(use: Use, old: string | undefined, fresh: readonly string[]): void {
    for (const holder of lineage(use)) {
      const seen = this.indentations.get(holder) ?? {};
      this.indentations.set(holder, seen);
      seen.before = narrow(seen.before, old ?? "");
      for (const line of fresh) seen.after = narrow(seen.after, line);
      seen.hasUntouchedLine ||= old !== "" && fresh.some((line) => line === old);
    }
  }

  /** An inline reference is padded to its column, so edited text before it moves it. */
  moveInline(visit: object, order: number, padding: string): void {
    const paddings = this.inline.get(visit) ?? [];
    paddings[order] = padding;
    this.inline.set(visit, paddings);
  }

  of(use: Use): string {
    const { from } = use;
    if (!from) return "";
    if (isInline(use)) return this.inline.get(from.visit)?.[from.order] ?? use.padding;
    const asTyped = this.of(from.visit.use) + (templateOf(from.visit)?.runs[0] ?? "");
    if (lineage(use).some(isInline)) return asTyped;
    const padding = this.settled.get(use) ?? this.choose(use, this.of(from.visit.use), asTyped);
    this.settled.set(use, padding);
    return padding;
  }

  /** A block that moved as a whole moves its reference, and keeps its own text. */
  private choose(use: Use, outer: string, asTyped: string): string {
    const { before = "", after, hasUntouchedLine } = this.indentations.get(use) ?? {};
    if (after === undefined) return asTyped;
    const own = before.slice(use.padding.length);
    const shifted = after.endsWith(own) ? after.slice(0, after.length - own.length) : asTyped;
    const wishes = [hasUntouchedLine ? use.padding : shifted, asTyped];
    return wishes.find((wish) => after.startsWith(wish) && wish.startsWith(outer)) ?? after;
  }
}

/** The indentation that a line has in common with those before it. */
function narrow(common: string | undefined, line: string): string | undefined {
  if (line === "") return common;
  // Blank lines get no padding, so a line of white space must keep some for itself.
  const own = /^[ \t]*/.exec(line.slice(0, -1))?.[0] ?? "";
  let length = 0;
  while (length < own.length && own[length] === (common ?? own)[length]) length++;
  return own.slice(0, length);
}
