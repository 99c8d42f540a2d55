import { _ } from "ajv";
import type {
  DataValidateFunction,
  KeywordErrorCxt,
  ValidateFunction,
} from "ajv/dist/types/index.js";
import draft04 from "ajv-draft-04";
import { isObject } from "../spec/walk.js";
import { addFormats } from "./formats.js";

export function createAjv(formats: ReadonlyMap<string, (text: string) => boolean>) {
  const ajv = new draft04.default({
    ...{ strict: false, strictNumbers: true, logger: false, meta: false, validateSchema: false },
    ...{ ownProperties: true, useDefaults: true, messages: false },
    code: { regExp: Object.assign(compilePattern, { code: "compilePattern" }) },
  });
  addFormats(ajv, formats);
  ajv.addKeyword({
    keyword: "delegate",
    compile(choose: (value: unknown) => ValidateFunction) {
      const check: DataValidateFunction = (value, context) => {
        const validate = choose(value);
        const isValid = validate(value, context);
        check.errors = validate.errors ?? undefined;
        return isValid;
      };
      return check;
    },
  });
  const replacements = [
    { keyword: "multipleOf", type: "number", validate: isMultiple },
    { keyword: "uniqueItems", type: "array", validate: hasNoDuplicates },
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

function hasNoDuplicates(isWanted: boolean, items: unknown[]): boolean {
  const sortKeys = (_key: string, value: unknown): unknown =>
    isObject(value) && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return (
    !isWanted || new Set(items.map((item) => JSON.stringify(item, sortKeys))).size === items.length
  );
}
