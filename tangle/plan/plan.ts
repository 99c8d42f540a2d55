import { throwIfAny } from "../base/fault.js";
import { OutputFolder } from "../disk/output-folder.js";
import {
  fingerprint,
  formatState,
  parseState,
  readStateText,
  type Written,
} from "../disk/state.js";
import type { OutputFile } from "../expand/part.js";
import type { Project } from "../read/load.js";
import { guardEdits } from "./guard.js";
import { ownership } from "./left-overs.js";
import { type Difference, survey } from "./survey.js";

/** Every change that a run will make, decided before the first of them. */
export interface Plan {
  readonly out: OutputFolder;
  readonly changes: readonly Difference[];
  /** The stored state that the plan was made from, while it is carried out, and afterwards. */
  readonly state: { readonly before: string; readonly during: string; readonly after: string };
}

export interface Request {
  readonly project: Project;
  readonly part: number;
  readonly files: readonly OutputFile[];
  readonly out?: string;
  readonly force?: boolean;
}

export async function makePlan({ project, part, files, ...options }: Request): Promise<Plan> {
  const out = new OutputFolder(project, options.out);
  const before = readStateText(out.root);
  const state = parseState(before);
  const changes = await survey(project, files, out, state);
  if (!options.force) throwIfAny(await guardEdits(changes, project.book, out, state));

  const isOurs = ownership(project, out);
  const after = new Map([...(state?.files ?? [])].filter(([, written]) => !isOurs(written)));
  const during = new Map<string, Written>(state?.files);
  for (const { path, text, definition } of files) {
    const chapter = out.pathToChapter(definition.chapter.path);
    const print = fingerprint(text);
    const earlier = during.get(path)?.fingerprints.filter((other) => other !== print) ?? [];
    after.set(path, { chapter, fingerprints: [print] });
    during.set(path, { chapter, fingerprints: [print, ...earlier] });
  }
  const final = formatState({ part, files: after });
  const meanwhile = state ? formatState({ part, files: during }) : final;
  return { out, changes, state: { before, during: meanwhile, after: final } };
}
