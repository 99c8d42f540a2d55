import { type Fault, throwIfAny } from "../base/fault.js";
import type { Output } from "../expand/outputs.js";
import { between, type Change, type Plan, removing, writing } from "./change.js";
import { type Owner, ownership, type WhoseText } from "./ownership.js";
import { type BookSnapshot, type Contents, selectionOf, type Wanted } from "./snapshot.js";
import { fingerprint, formatState, type Written, withEarlier } from "./state.js";
import { type Difference, survey } from "./survey.js";
import { keeping } from "./undo.js";

export interface Consent {
  readonly force?: boolean;
  /** The part that was asked for by number. It may replace a faithful typing of an earlier one. */
  readonly part?: number;
}

/** Every change that makes the folder hold a part's files. */
export function planTangle(wanted: Wanted, snapshot: BookSnapshot, consent: Consent): Plan {
  const whose = ownership(snapshot, wanted);
  const differences = survey(wanted, snapshot, whose);
  // With nothing to say where a folder stands, asking for a part is leave to go there.
  const isUncharted = consent.part !== undefined && !snapshot.state && !snapshot.head;
  const furthest = isUncharted ? wanted.book.lastPart : (consent.part ?? -1);
  const atRisk = differences.filter(({ kind, path }) => {
    const owner = kind === "stale" || kind === "left over" ? whose(path) : undefined;
    return owner?.is === "user" && (owner.part ?? Infinity) > furthest;
  });
  if (!consent.force) {
    throwIfAny(
      atRisk.map((risk, index) => refusal(risk, whose(risk.path), wanted, snapshot, index === 0)),
    );
  }
  const { during, after } = nextStates(wanted, snapshot, differences, whose);
  return {
    changes: between(snapshot.ledger, during, differences.map(toChange), after),
    keep: atRisk.flatMap((risk) => keeping("dropped", toChange(risk), risk.path)),
  };
}

function refusal(
  risk: Difference,
  owner: Owner,
  { book, part }: Wanted,
  { head, state }: BookSnapshot,
  isFirst: boolean,
): Fault {
  const at = { file: risk.entry.shown };
  const typed = owner.is === "user" ? owner.part : undefined;
  const loss = risk.wanted ? "overwrite" : "remove with the file";
  const goOn = "typing along needs no tangle, so just go on";
  if (typed === undefined && !head?.isFromPartTag) {
    const copy = book.copies.findLast(({ name, source }) => source && name === risk.path);
    const source = risk.wanted ? risk.wanted.source : copy?.source?.path;
    const sameOut = risk.entry.shown === risk.path ? "" : " with the same --out";
    const keep = source ? `copy it to ${source}` : `run tangle stitch${sameOut}`;
    const remedy = `${keep} to keep them, or add --force to drop them`;
    const aside =
      isFirst && (state?.part ?? part) < part ? ` (${goOn}, if that is what you are doing)` : "";
    return { at, message: `has edits that tangling would ${loss}; ${remedy}${aside}` };
  }
  const cause = `holds your own typing${typed === undefined ? "" : ` of part ${typed}`}`;
  if (!isFirst) return { at, message: cause };
  const remedy = `${goOn} with follow, or add --force to take the book's files (undo brings yours back)`;
  return { at, message: `${cause}, which tangling part ${part} would ${loss}; ${remedy}` };
}

function toChange({ entry, wanted }: Difference): Change {
  if (!wanted) return removing(entry);
  const { content, executable } = wanted;
  return {
    ...writing(entry, content),
    executable,
    mode: entry.file && modeFor(wanted, entry.file),
  };
}

/** The permissions that the user gave the file, apart from what `#!` decides. */
function modeFor({ executable, source }: Output, { mode, bytes }: Contents): number {
  if (executable) return mode | ((mode & 0o444) >> 2);
  return source || bytes.toString("latin1", 0, 2) === "#!" ? mode & 0o666 : mode;
}

function nextStates(
  wanted: Wanted,
  { state, remembered, pathsToChapters }: BookSnapshot,
  differences: readonly Difference[],
  whose: WhoseText,
): { during: string; after: string } {
  const { outputs, part, pinned = part } = wanted;
  const differing = new Map(differences.map((difference) => [difference.path, difference]));
  const after = new Map([...(state?.files ?? [])].filter(([path]) => !remembered.has(path)));
  for (const { path, content, chapter } of outputs) {
    const difference = differing.get(path);
    // A reader who looks ahead keeps what they typed as their own.
    if (!difference && part > pinned && whose(path).is === "user") continue;
    const old = difference?.kind === "stale" ? difference.entry.file : undefined;
    after.set(path, {
      chapter: pathsToChapters.get(chapter.path) ?? "",
      fingerprints: [fingerprint(content)],
      earlier: withEarlier(
        state?.files.get(path),
        old && whose(path).is !== "user" ? [old.bytes] : [],
      ),
    });
  }

  const selection = selectionOf(wanted, state);
  const during = new Map<string, Written>(after);
  for (const { path, entry } of differences) {
    const written = after.get(path) ?? state?.files.get(path);
    if (!written || !entry.file || whose(path).is === "user") continue;
    const fingerprints = [...written.fingerprints, fingerprint(entry.file.bytes)];
    during.set(path, { ...written, fingerprints });
  }
  return {
    during: formatState({ ...selection, files: during }),
    after: formatState({ ...selection, files: after }),
  };
}
