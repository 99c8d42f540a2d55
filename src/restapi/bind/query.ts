import { ApiError } from "../api-error.js";

export function decode(text: string, place: string): string {
  try {
    return text.includes("%") ? decodeURIComponent(text) : text;
  } catch {
    throw new ApiError(400, `the ${place} has bad percent-encoding`);
  }
}

export type Fields<Value = string> = Map<string, Value[]>;

export function parseQuery(text: string, place: string): Fields {
  const fields: Fields = new Map();
  for (const pair of text === "" ? [] : text.replaceAll("+", " ").split("&")) {
    const end = pair.includes("=") ? pair.indexOf("=") : pair.length;
    addField(fields, decode(pair.slice(0, end), place), decode(pair.slice(end + 1), place));
  }
  return fields;
}

export function addField<Value>(fields: Fields<Value>, name: string, value: Value): void {
  const earlier = fields.get(name);
  if (earlier) earlier.push(value);
  else fields.set(name, [value]);
}
