import { EVENT_ID, getScalarValue, parseEvents } from "js-yaml";
import type { SpecFile } from "./file.js";
import { eachObject, isObject, type Path, toPointer } from "./walk.js";

export class Places {
  private readonly origins = new WeakMap<object, { file: SpecFile; path: Path }>();
  private readonly offsets = new Map<SpecFile, Map<string, number>>();

  add(file: SpecFile): void {
    eachObject(file.root, (node, path) => this.origins.set(node, { file, path }), "and data");
  }

  of(node: object, [key, ...rest]: Path): string {
    const child = isObject(node) && key !== undefined ? node[key] : undefined;
    if (rest.length > 0 && isObject(child) && this.origins.has(child)) return this.of(child, rest);
    const origin = this.origins.get(node);
    if (!origin) return "spec";
    const { file } = origin;
    const path = key === undefined ? [...origin.path] : [...origin.path, key, ...rest];
    const offsets = this.offsets.get(file) ?? findOffsets(file.text);
    this.offsets.set(file, offsets);
    while (path.length > 0 && !offsets.has(toPointer(path))) path.pop();
    const lines = file.text.slice(0, offsets.get(toPointer(path)) ?? 0).split(/\r\n?|\n/);
    return `${file.name}:${lines.length}:${(lines.at(-1) ?? "").length + 1}`;
  }
}

function findOffsets(text: string): Map<string, number> {
  const offsets = new Map<string, number>();
  const events = parseEvents(text, {}).toReversed();
  const readNode = (pointer: string): void => {
    const { type } = events.pop() ?? {};
    if (type === EVENT_ID.SCALAR || type === EVENT_ID.ALIAS) return;
    for (let index = 0; ; index++) {
      const first = events.at(-1);
      if (!first || first.type === EVENT_ID.POP) break;
      const isKey = type === EVENT_ID.MAPPING;
      const key = isKey && first.type === EVENT_ID.SCALAR ? getScalarValue(text, first) : index;
      const child = type === EVENT_ID.DOCUMENT ? "" : pointer + toPointer([String(key)]);
      if ("valueStart" in first) offsets.set(child, first.valueStart);
      if ("start" in first) offsets.set(child, first.start);
      if (isKey) readNode(child);
      readNode(child);
    }
    events.pop();
  };
  readNode("");
  return offsets;
}
