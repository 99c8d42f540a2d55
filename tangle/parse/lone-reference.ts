import type { Names, Reference, Run, Template } from "../model.js";
import { normalizeName } from "./markers.js";

/** A line that is only a reference. A large book has so many that each is kept as one object. */
export class LoneReference implements Template, Reference {
  static readonly PATTERN = /^[ \t]*<<[^<>@[]+>>$/;

  readonly start: number;
  readonly id: number | undefined;

  constructor(
    private readonly line: string,
    names: Names,
  ) {
    this.start = line.indexOf("<");
    this.id = names.get(this.name);
  }

  get alone(): boolean {
    return true;
  }

  get end(): number {
    return this.line.length;
  }

  get indent(): string {
    return this.line.slice(0, this.start);
  }

  get name(): string {
    return normalizeName(this.line.slice(this.start + 2, -2));
  }

  get runs(): readonly Run[] {
    const { indent, start, end } = this;
    return [
      { text: indent, start: 0, end: start },
      { text: "", start: end, end },
    ];
  }

  get references(): readonly Reference[] {
    return [this];
  }
}
