import { separatorOf } from "../bind/text.js";
import type { Route } from "../client/runtime.js";
import { isJson } from "../media-types.js";
import type { Spec } from "../spec/load.js";
import { isBinary } from "../spec/models.js";
import type { Operation } from "../spec/operations.js";
import type { ResponseObject, TextSchema } from "../spec/swagger.js";
import { entriesOf } from "../spec/walk.js";

export function routeOf(operation: Operation, spec: Spec): Route {
  const { method, path, produces } = operation;
  const parameters = [...operation.parameters].map(([key, p]) => ({
    key,
    name: p.name,
    in: p.in,
    ...shapeOf(p),
  }));
  const responses = [...operation.responses].map(
    ([status, r]) => [status, describe(r, spec)] as const,
  );
  const wantsBytes = responses.some(([, { body }]) => body === "bytes");
  const accept = (!wantsBytes && produces.find(isJson)) || produces.join(", ");
  const security = operation.security
    .map((way) =>
      Object.keys(way).map((scheme) => {
        const {
          type,
          name = "authorization",
          in: place = "header",
        } = spec.document.securityDefinitions?.[scheme] ?? {};
        return { scheme, type, name, in: place };
      }),
    )
    .filter((way) => way.length > 0);
  const consumes = requestType(operation);
  return {
    method,
    path,
    consumes,
    accept,
    parameters,
    security,
    responses: Object.fromEntries(responses),
  };
}

function requestType({ parameters, consumes }: Operation): string {
  if ([...parameters.values()].some(({ type }) => type === "file")) return "multipart/form-data";
  const [first = "*/*"] = consumes;
  return consumes.find(isJson) ?? (first === "*/*" ? "application/json" : first);
}

function describe({ schema, headers }: ResponseObject, spec: Spec): Route["responses"][string] {
  const isText = spec.resolve(schema)?.type === "string";
  return {
    body: schema && (isBinary(spec, schema) ? "bytes" : isText ? "string" : "json"),
    headers: entriesOf(headers).map(([name, header]) => ({
      name,
      in: "header",
      ...shapeOf(header),
    })),
  };
}

type Shape = { type?: string; separator?: string; items?: Shape };

function shapeOf(schema: TextSchema): Shape {
  if (schema.type !== "array") return { type: schema.type?.toString() };
  const separator = schema.collectionFormat === "multi" ? undefined : separatorOf(schema);
  return { type: "array", separator, items: shapeOf(schema.items ?? {}) };
}
