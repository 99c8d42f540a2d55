import { fileURLToPath } from "node:url";
import { Failure, messageOf } from "../failure.js";
import { Bundler } from "./bundle.js";
import { readSpecFile, type SpecFile } from "./file.js";
import { Places } from "./places.js";
import type { Document } from "./swagger.js";
import { isObject } from "./walk.js";

export interface Spec {
  readonly document: Document;
  /** What a `$ref` stands for, or the value itself. The same target is always the same object. */
  resolve<Value>(value: Value): Value;
  /** The file, line and column of an object, or of a key below it. */
  placeOf(node: object, ...keys: string[]): string;
}

export async function readSpec(location: string | URL): Promise<{ spec: Spec; faults: string[] }> {
  const path = location instanceof URL ? fileURLToPath(location) : location;
  const file = readSpecFile(path);
  const document = asSwagger(file);
  const places = new Places();
  const bundler = new Bundler(places);
  const faults = await bundler.join(path, file).catch((error: unknown) => {
    throw new Failure(`${file.name}: cannot follow its references: ${messageOf(error)}`);
  });
  const targets = new Map<string, unknown>();
  const resolve = <Value>(value: Value): Value => {
    if (!isObject(value) || typeof value.$ref !== "string") return value;
    if (!targets.has(value.$ref)) targets.set(value.$ref, bundler.lookUp(value.$ref) ?? {});
    return targets.get(value.$ref) as Value;
  };
  return { spec: { document, resolve, placeOf: (node, ...keys) => places.of(node, keys) }, faults };
}

export async function loadSpec(location: string | URL): Promise<Spec> {
  const { spec, faults } = await readSpec(location);
  if (faults.length > 0) throw new Failure(faults.join("\n"));
  return spec;
}

function asSwagger({ name, root }: SpecFile): Document {
  const { openapi, swagger, paths } = isObject(root) ? root : {};
  if (openapi !== undefined) {
    throw new Failure(`${name}: this is OpenAPI ${openapi}, and restapi reads only Swagger 2.0`);
  }
  if (Number(swagger) !== 2) throw new Failure(`${name}: a spec must say swagger: "2.0"`);
  if (!isObject(paths)) throw new Failure(`${name}: a spec must have paths, if only paths: {}`);
  return root as Document;
}
