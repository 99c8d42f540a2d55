import { _ } from "ajv";
import type {
  DataValidateFunction,
  KeywordErrorCxt,
  ValidateFunction,
} from "ajv/dist/types/index.js";
import draft04 from "ajv-draft-04";
import { isObject } from "../spec/walk.js";
import { addFormats } from "./formats.js";
import { once } from "./once.js";

export function createAjv(formats: ReadonlyMap<string, (text: string) => boolean>) {
  const ajv = new draft04.default({
    ...{ strict: false, strictNumbers: true, logger: false, meta: false, validateSchema: false },
    ...{ ownProperties: true, messages: false },
    code: { regExp: Object.assign(compilePattern, { code: "compilePattern" }) },
  });
  addFormats(ajv, formats);
  const passed = once((_validate: ValidateFunction) => new WeakSet<object>());
  ajv.addKeyword({
    keyword: "delegate",
    compile(choose: (value: unknown) => ValidateFunction) {
      const check: DataValidateFunction = (value, context) => {
        const validate = choose(value);
        if (passed(validate).has(value)) return true;
        const isValid = validate(value, context);
        if (isValid && isObject(value)) passed(validate).add(value);
        check.errors = validate.errors ?? undefined;
        return isValid;
      };
      return check;
    },
  });
  const replacements = [
    { keyword: "multipleOf", type: "number", validate: isMultiple },
    { keyword: "uniqueItems", type: "array", validate: hasNoDuplicates },
    { keyword: "enum", validate: isOneOf },
  ] as const;
  for (const definition of replacements) {
    const error = {
      message: "",
      params: ({ schemaCode }: KeywordErrorCxt) => _`{limit: ${schemaCode}}`,
    };
    ajv.removeKeyword(definition.keyword).addKeyword({ ...definition, errors: false, error });
  }
  return ajv;
}

export function compilePattern(pattern: string): RegExp {
  try {
    return new RegExp(pattern, "u");
  } catch {
    return new RegExp(pattern);
  }
}

function isMultiple(step: number, value: number): boolean {
  if (Number.isInteger(step)) return value % step === 0;
  const steps = value / step;
  return Math.abs(steps - Math.round(steps)) <= 2 * Number.EPSILON * Math.abs(steps);
}

function canonical(value: unknown): string {
  return JSON.stringify(value, (_key, inner: unknown) =>
    isObject(inner) && !Array.isArray(inner)
      ? Object.fromEntries(Object.entries(inner).sort(([a], [b]) => (a < b ? -1 : 1)))
      : inner,
  );
}

function hasNoDuplicates(isWanted: boolean, items: unknown[]): boolean {
  return !isWanted || new Set(items.map(canonical)).size === items.length;
}

function isOneOf(allowed: unknown[], value: unknown): boolean {
  if (!isObject(value)) return allowed.includes(value);
  return allowed.map(canonical).includes(canonical(value));
}
