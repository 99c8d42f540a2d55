import { dump } from "js-yaml";
import { Failure } from "../failure.js";
import { writeIfMissing } from "./write.js";

export function writeSkeleton({ spec, ...info }: { spec: string; title: string }): void {
  const json = (): string[] => ["application/json"];
  const document = {
    swagger: "2.0",
    info,
    schemes: ["http"],
    consumes: json(),
    produces: json(),
    paths: {},
  };
  const text = spec.endsWith(".json") ? `${JSON.stringify(document, null, 2)}\n` : dump(document);
  if (!writeIfMissing(spec, text)) throw new Failure(`${spec} already exists`);
}
