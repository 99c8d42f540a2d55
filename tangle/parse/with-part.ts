// Apart from settings.ts, so that a plain tangle does not load the YAML library at start.
import {
  COLLECTION_STYLE,
  CORE_SCHEMA,
  dump,
  EVENT_ID,
  type Event,
  getScalarValue,
  loadAll,
  mergeTag,
  parseEvents,
  YAMLException,
} from "js-yaml";

const SCHEMA = CORE_SCHEMA.withTags(mergeTag);

/** The same settings with `part` set. Only one line changes, unless no such edit can say it. */
export function withPart(text: string, part: number): string {
  const wanted = { ...Object(documentsOf(text)[0]), part };
  const edited = smallEdits(text, part).find((edit) => says(edit, wanted));
  return edited ?? dump(wanted, { noRefs: true });
}

function documentsOf(text: string): unknown[] {
  const documents = loadAll(text, { schema: SCHEMA });
  return documents.filter((document) => document !== null);
}

function says(text: string, wanted: object): boolean {
  const spell = (value: unknown) => dump(value, { sortKeys: true, noRefs: true });
  try {
    return spell(documentsOf(text)) === spell([wanted]);
  } catch (error) {
    if (error instanceof YAMLException) return false;
    throw error;
  }
}

/** Edits that may do it, the neatest first. */
function smallEdits(text: string, part: number): string[] {
  const splice = (start: number, end: number, added: string): string =>
    text.slice(0, start) + added + text.slice(end);
  const events = parseEvents(text, {});
  const first = events.findIndex(({ type }) => type === EVENT_ID.MAPPING);
  const mapping = events[first];
  const ended = text === "" || text.endsWith("\n") ? text : `${text}\n`;
  if (mapping?.type !== EVENT_ID.MAPPING) return [`${ended}part: ${part}\n`];

  const children = childrenOf(events.slice(first + 1));
  const isKey = (event: Event, index: number): boolean =>
    index % 2 === 0 && event.type === EVENT_ID.SCALAR && getScalarValue(text, event) === "part";
  const index = children.findIndex(isKey);
  const [key, value] = [children[index], children[index + 1]];
  if (key?.type === EVENT_ID.SCALAR) {
    if (value?.type === EVENT_ID.ALIAS)
      return [splice(value.anchorStart - 1, value.anchorEnd, `${part}`)];
    if (value?.type === EVENT_ID.SCALAR && value.valueStart >= 0)
      return [splice(value.valueStart, value.valueEnd, `${part}`)];
    const afterColon = text.indexOf(":", key.valueEnd) + 1;
    return [splice(afterColon, afterColon, ` ${part}`)];
  }

  const { start, style } = mapping;
  if (style === COLLECTION_STYLE.FLOW) return [splice(start + 1, start + 1, `part: ${part}, `)];
  const lineStart = text.lastIndexOf("\n", start) + 1;
  const line = `${/^ */.exec(text.slice(lineStart))?.[0]}part: ${part}\n`;
  return [ended + line, splice(lineStart, lineStart, line)];
}

/** A mapping's keys and values in turn, given the events that follow its start. */
function childrenOf(events: readonly Event[]): Event[] {
  const children: Event[] = [];
  let depth = 0;
  for (const event of events) {
    if (event.type === EVENT_ID.POP) depth--;
    else if (depth === 0) children.push(event);
    if (depth < 0) break;
    if (event.type === EVENT_ID.MAPPING || event.type === EVENT_ID.SEQUENCE) depth++;
  }
  return children;
}
