import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { type Fault, failOnFile, throwIfAny } from "../base/fault.js";
import { whyBadPath } from "../expand/paths.js";
import type { Site } from "../weave/site.js";
import { EXTRAS } from "../weave/urls.js";
import type { OutputFolder } from "./output-folder.js";
import { removeFile, replaceFiles } from "./replace.js";
import { fingerprint, formatState, parseState, type Written } from "./state.js";

// In the site and not in .tangle/, so that it is there wherever the site is.
const MANIFEST = `${EXTRAS}/manifest.json`;

/** Makes a folder hold the site. Files that weaving did not write are left as they are. */
export function writeSite(site: Site, out: OutputFolder, force = false): void {
  const before =
    parseState(out.read(MANIFEST)?.toString() ?? "")?.files ?? new Map<string, Written>();
  const isWoven = (path: string, bytes?: Buffer): boolean =>
    bytes !== undefined && (before.get(path)?.fingerprints.includes(fingerprint(bytes)) ?? false);

  const faults: Fault[] = [];
  const [during, after] = [new Map(before), new Map<string, Written>()];
  const writes = [...site].flatMap(([path, content]) => {
    const destination = out.locate(path);
    const { target, forbidden } = destination;
    const [existing, print] = [out.fileAt(destination)?.bytes, fingerprint(content)];
    const isCurrent = existing?.equals(Buffer.from(content));
    // An image may be its own copy, when the site is woven into the folder of chapters.
    if (isCurrent && !before.has(path)) return [];
    const isAtRisk = existing && !isCurrent && !force && !isWoven(path, existing);
    const why = isAtRisk
      ? "weaving did not write this; choose another --out, or add --force to replace it"
      : (whyBadPath(path) ?? forbidden);
    if (why) faults.push({ at: { file: out.shown(path) }, message: why });
    after.set(path, { chapter: "", fingerprints: [print] });
    during.set(path, {
      chapter: "",
      fingerprints: [print, ...(before.get(path)?.fingerprints ?? [])],
    });
    return isCurrent ? [] : [{ target, content }];
  });
  const { target: manifestTarget, forbidden } = out.locate(MANIFEST);
  if (forbidden) faults.push({ at: { file: out.shown(MANIFEST) }, message: forbidden });
  throwIfAny(faults);

  const stale = [...before.keys()].filter(
    (path) => !site.has(path) && !whyBadPath(path) && isWoven(path, out.read(path)),
  );
  if (writes.length + stale.length === 0) return;
  const manifest = (files: typeof after) => ({
    target: manifestTarget,
    content: formatState({ files }),
  });
  try {
    // The first manifest owns both the old and the new, in case the run is killed.
    const files = [manifest(during), ...writes];
    for (const { target } of files) mkdirSync(dirname(target), { recursive: true });
    replaceFiles(files);
    for (const path of stale) removeFile(out.locate(path).target, out.root);
    replaceFiles([manifest(after)]);
  } catch (error) {
    failOnFile(error, "write", out.shown(""));
  }
}
