import { asWarning, type Fault, throwIfAny } from "../base/fault.js";
import { faultsOfPart } from "../expand/part.js";
import type { Project } from "./load.js";

/** The warnings as faults, and last the reason that they are. */
export function strictFaults(warnings: readonly Fault[]): Fault[] {
  if (warnings.length === 0) return [];
  return [...warnings.map(asWarning), { message: "strict is on, so each warning is a fault" }];
}

/** Fails if the book has `strict: true` and a warning, and then lists the part's own faults too. */
export function refuseWarningsIfStrict({ book, settings, warnings }: Project, part: number): void {
  if (!settings.strict || warnings.length === 0) return;
  throwIfAny([...strictFaults(warnings), ...faultsOfPart(book, part)]);
}
