import { openapiV2 } from "@apidevtools/openapi-schemas";
import type { Mapping } from "../spec/walk.js";

const named = (name: string): Mapping => ({ $ref: `#/definitions/${name}` });

function either(test: Mapping, yes: Mapping, no: Mapping = {}): Mapping {
  // biome-ignore lint/suspicious/noThenProperty: this is JSON Schema's keyword, and is never awaited
  return { if: test, then: yes, else: no };
}

function byValue(key: string, branches: Record<string, Mapping>): Mapping {
  const is = (...values: string[]) => ({
    required: [key],
    properties: { [key]: { enum: values } },
  });
  const allOf = Object.entries(branches).map(([value, branch]) => either(is(value), branch));
  return { type: "object", allOf: [is(...Object.keys(branches)), ...allOf] };
}

export function swaggerSchema(): object {
  const definitions = structuredClone(openapiV2.definitions) as Record<string, Mapping>;
  const amend = (name: string, changes: Mapping): void => {
    Object.assign(definitions[name]?.properties ?? {}, changes);
  };
  const orReference = (name: string): Mapping =>
    either({ type: "object", required: ["$ref"] }, named("jsonReference"), named(name));
  const text = (place: string): Mapping => ({
    allOf: [{ required: ["name", "type"] }, named(`${place}ParameterSubSchema`)],
  });
  definitions.parameter = byValue("in", {
    ...Object.fromEntries(
      ["path", "query", "header", "formData"].map((place) => [place, text(place)]),
    ),
    body: named("bodyParameter"),
  });
  definitions.parametersList = { type: "array", items: orReference("parameter") };
  definitions.responseValue = orReference("response");
  const scheme = byValue("type", {
    basic: named("basicAuthenticationSecurity"),
    apiKey: named("apiKeySecurity"),
    oauth2: byValue("flow", {
      implicit: named("oauth2ImplicitSecurity"),
      password: named("oauth2PasswordSecurity"),
      application: named("oauth2ApplicationSecurity"),
      accessCode: named("oauth2AccessCodeSecurity"),
    }),
  });
  definitions.securityDefinitions = { type: "object", additionalProperties: scheme };
  const isFile = { required: ["type"], properties: { type: { enum: ["file"] } } };
  amend("response", { schema: either(isFile, named("fileSchema"), named("schema")) });
  amend("schema", {
    items: either({ type: "array" }, { minItems: 1, items: named("schema") }, named("schema")),
    additionalProperties: either({ type: "boolean" }, {}, named("schema")),
  });
  return { ...openapiV2, definitions };
}
