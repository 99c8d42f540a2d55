import { existsSync, realpathSync } from "node:fs";
import { basename, delimiter, join, resolve } from "node:path";

// What npm and git tell their children about the real folder, and what would defeat `ports:`.
const NOT_INHERITED =
  /^(npm_(package_.*|lifecycle_.*|config_(local_prefix|loglevel))|INIT_CWD|OLDPWD|GIT_(DIR|WORK_TREE|INDEX_FILE)|FORCE_COLOR|PORT)$/;

export interface ShellProgram {
  readonly name: string;
  readonly path: string;
  readonly isBash: boolean;
}

export function findShell(): ShellProgram {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const candidates = ["bash", "sh"].flatMap((name) => folders.map((at) => resolve(at, name)));
  const path = candidates.find(existsSync) ?? "/bin/sh";
  const names = [path, existsSync(path) ? realpathSync(path) : path].map((p) => basename(p));
  return { name: basename(path), path, isBash: names.includes("bash") };
}

/** The variables that a reader's shell starts with. */
export function readersEnvironment({ hasOwnPackages }: { hasOwnPackages: boolean }) {
  const inherited = Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name));
  const env: NodeJS.ProcessEnv = {
    ...Object.fromEntries(inherited),
    NO_COLOR: "1",
    npm_config_update_notifier: "false",
  };
  if (!hasOwnPackages) return env;
  // npm puts the author's tools on the PATH, where they would hide a missing dependency.
  const isOwn = (folder: string): boolean => !folder.endsWith(join("node_modules", ".bin"));
  const PATH = env.PATH?.split(delimiter).filter(isOwn).join(delimiter);
  return { ...env, PATH, NODE_PATH: undefined };
}
