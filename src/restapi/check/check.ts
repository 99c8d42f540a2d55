import { Failure } from "../failure.js";
import { readSpec, type Spec } from "../spec/load.js";
import { checkOperations } from "./operations.js";
import type { Report } from "./report.js";
import { checkSchemas } from "./schemas.js";
import { checkShape } from "./shape.js";

export async function loadValidSpec(path: string): Promise<Spec> {
  const { spec, faults } = await readSpec(path);
  const report: Report = (message, node, ...keys) =>
    faults.push(`${spec.placeOf(node, ...keys)}: ${message}`);
  for (const check of [checkShape, checkOperations, checkSchemas]) check(spec, report);
  const { compare } = new Intl.Collator("en", { numeric: true });
  if (faults.length > 0) throw new Failure([...new Set(faults)].sort(compare).join("\n"));
  return spec;
}
