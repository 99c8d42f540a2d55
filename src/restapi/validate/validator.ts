import type { ValidateFunction } from "ajv";
import type { Spec } from "../spec/load.js";
import type { Schema } from "../spec/swagger.js";
import { createAjv } from "./ajv.js";
import { createFiller } from "./defaults.js";
import { type Subject, violation } from "./messages.js";
import { once } from "./once.js";
import { Translator } from "./translate.js";

type Formats = ReadonlyMap<string, (text: string) => boolean>;

export interface Validator {
  /** Throws the `ApiError` for the first rule that the value breaks. Fills in defaults. */
  enforce(schema: Schema, value: unknown, subject: Subject): void;
}

export function createValidator(spec: Spec, formats: Formats = new Map()): Validator {
  const allRules = createCompiler(spec, formats, false);
  const typesOnly = createCompiler(spec, formats, true);
  const fillDefaults = createFiller(spec);
  const firstError = (validate: ValidateFunction, value: unknown) =>
    validate(value) ? undefined : validate.errors?.[0];
  return {
    enforce(schema, value, subject) {
      const error = firstError(allRules(schema), value);
      if (!error) return fillDefaults([schema], value);
      const misfit = subject.in === "body" ? firstError(typesOnly(schema), value) : undefined;
      throw violation(misfit ?? error, subject);
    },
  };
}

function createCompiler(spec: Spec, formats: Formats, typesOnly: boolean) {
  const ajv = createAjv(formats);
  const translator = new Translator(spec, typesOnly, (rules) => ajv.compile(rules));
  return once((schema: Schema) => ajv.compile(translator.use(schema)));
}
