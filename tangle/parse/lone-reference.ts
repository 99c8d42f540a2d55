import type { Reference, Run, Template } from "../model.js";
import { normalizeName } from "./markers.js";

/** A line that is only a reference. A large book has so many that each is kept as one object. */
export class LoneReference implements Template, Reference {
  static readonly PATTERN = /^[ \t]*<<[^<>@[]+>>$/;

  readonly alone = true;
  readonly name: string;
  readonly start: number;
  readonly end: number;
  private readonly indent: string;

  constructor(line: string) {
    this.start = line.indexOf("<");
    this.end = line.length;
    this.indent = line.slice(0, this.start);
    this.name = normalizeName(line.slice(this.start + 2, -2));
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
