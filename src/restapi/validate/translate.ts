import type { ValidateFunction } from "ajv";
import type { Spec } from "../spec/load.js";
import { type Family, findFamilies, isMarked, readOnlyNames } from "../spec/models.js";
import type { Schema } from "../spec/swagger.js";
import { entriesOf, isObject, listOf, type Mapping } from "../spec/walk.js";

const LIMITS = [
  ...["maximum", "minimum", "multipleOf", "maxLength", "minLength", "pattern", "enum"],
  ...["maxItems", "minItems", "uniqueItems", "maxProperties", "minProperties"],
];

export class Translator {
  private readonly families: Map<Schema, Family>;

  constructor(
    private readonly spec: Spec,
    private readonly typesOnly: boolean,
    private readonly compileModel: (model: Schema) => ValidateFunction,
  ) {
    this.families = findFamilies(spec);
  }

  use(schema: Schema, within = schema): Mapping {
    const target = this.spec.resolve(schema);
    const family = this.families.get(target);
    const rules = family
      ? this.dispatch(target, family)
      : target === schema
        ? this.own(schema, within)
        : { delegate: () => this.compileModel(target) };
    return isMarked(this.spec, schema, "x-nullable")
      ? { if: { type: "null" }, else: rules }
      : rules;
  }

  private dispatch(base: Schema, { property, members }: Family): Mapping {
    const delegate = (value: unknown): ValidateFunction =>
      this.compileModel((isObject(value) && members.get(value[property] as string)) || base);
    const choice = {
      required: [property],
      properties: { [property]: { enum: [...members.keys()] } },
    };
    return this.typesOnly ? { delegate } : { allOf: [choice, { delegate }] };
  }

  own(schema: Schema, within = schema): Mapping {
    const { items, properties, additionalProperties: extra } = schema;
    const rules = this.typesOnly ? {} : this.limits(schema, within);
    rules.type = schema.type ?? (properties ? "object" : items ? "array" : undefined);
    if (Array.isArray(items)) rules.items = items.map((item) => this.use(item));
    else if (isObject(items)) rules.items = this.use(items);
    if (isObject(extra)) rules.additionalProperties = this.use(extra);
    rules.properties = Object.fromEntries(
      entriesOf(properties).map(([name, property]) => [name, this.property(property)]),
    );
    const parts = listOf(schema.allOf)
      .filter(isObject)
      .map((part) =>
        part.$ref && this.families.has(within)
          ? { delegate: () => this.compileModel(this.spec.resolve(part)) }
          : this.use(part, within),
      );
    if (parts.length > 0) rules.allOf = parts;
    return rules;
  }

  private property(schema: Schema): Mapping {
    if (this.typesOnly) return this.use(schema);
    if (isMarked(this.spec, schema, "readOnly")) return { not: {} };
    return { ...this.use(schema), default: schema.default ?? this.spec.resolve(schema).default };
  }

  private limits(schema: Schema, within: Schema): Mapping {
    const rules: Mapping = Object.fromEntries(LIMITS.map((keyword) => [keyword, schema[keyword]]));
    if (schema.maximum !== undefined) rules.exclusiveMaximum = schema.exclusiveMaximum === true;
    if (schema.minimum !== undefined) rules.exclusiveMinimum = schema.exclusiveMinimum === true;
    if (schema.additionalProperties === false) rules.additionalProperties = false;
    const readOnly = readOnlyNames(this.spec, within);
    rules.required = listOf(schema.required).filter((name) => !readOnly.has(name));
    const isInteger = [schema.type].flat().includes("integer");
    rules.format = isInteger && schema.format !== "int32" ? "int64" : schema.format;
    return rules;
  }
}
