import type { Spec } from "./load.js";
import type { Inherited, OperationObject, Parameter, ResponseObject } from "./swagger.js";
import { entriesOf, isObject, listOf } from "./walk.js";

const METHODS = ["get", "put", "post", "delete", "options", "head", "patch"];
export const FORM_TYPES = ["application/x-www-form-urlencoded", "multipart/form-data"];

export interface Operation extends Required<Inherited> {
  readonly id: string;
  readonly method: string;
  /** As the spec writes it, without the base path. */
  readonly path: string;
  readonly parameters: ReadonlyMap<string, Parameter>;
  readonly responses: ReadonlyMap<string, ResponseObject>;
  readonly source: OperationObject;
}

export function listOperations(spec: Spec): Operation[] {
  const found = entriesOf(spec.document.paths).flatMap(([path, own]) => {
    const item = { ...spec.resolve(own), ...own };
    return Object.keys(item)
      .filter(
        (method) => path.startsWith("/") && METHODS.includes(method) && isObject(item[method]),
      )
      .map((method) => ({ path, method, item, source: item[method] as OperationObject }));
  });
  const chosen = new Set(found.map(({ source }) => source.operationId));
  const taken = new Set<string>();
  return found.map(({ path, method, item, source }) => {
    const wanted = String(source.operationId ?? inventId(method, path));
    let id = wanted;
    for (let n = 2; taken.has(id) || (chosen.has(id) && id !== source.operationId); n++) {
      id = `${wanted}${n}`;
    }
    taken.add(id);
    const declared = [item as OperationObject, source].flatMap((owner) => listOf(owner.parameters));
    const parameters = byKey(declared.map(spec.resolve));
    const responses = new Map(
      entriesOf(spec.resolve(source.responses))
        .filter(([status]) => /^(\d{3}|default)$/.test(status))
        .map(([status, response]) => [status, spec.resolve(response)]),
    );
    const inherited = inherit(source, spec.document, [...parameters.values()]);
    return { id, method: method.toUpperCase(), path, parameters, responses, source, ...inherited };
  });
}

function inventId(method: string, path: string): string {
  const words = path.replaceAll("{", " by ").match(/[\p{L}\p{N}]+/gu) ?? [];
  return method + words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
}

function byKey(declared: readonly Parameter[]): Map<string, Parameter> {
  const parameters = new Map<string, Parameter>();
  for (const parameter of declared) {
    if (typeof parameter?.name !== "string") continue;
    const isFree = (parameters.get(parameter.name) ?? parameter).in === parameter.in;
    parameters.set(isFree ? parameter.name : `${parameter.name} in ${parameter.in}`, parameter);
  }
  return parameters;
}

function inherit(own: Inherited, top: Inherited, parameters: Parameter[]): Required<Inherited> {
  const types = (key: "consumes" | "produces"): string[] => {
    const listed = listOf(own[key] ?? top[key]).map(String);
    return listed.length > 0 ? listed : ["application/json"];
  };
  const forms = types("consumes").filter((type) => FORM_TYPES.some((form) => type.includes(form)));
  const hasForm = parameters.some((parameter) => parameter.in === "formData");
  return {
    consumes: !hasForm ? types("consumes") : forms.length > 0 ? forms : FORM_TYPES,
    produces: types("produces"),
    security: listOf(own.security ?? top.security),
  };
}

export function basePathOf({ document }: Spec): string {
  return String(document.basePath ?? "")
    .replace(/^(?!\/)/, "/")
    .replace(/\/+$/, "");
}
