import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const { bin } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
export const binPath = (name) => join(ROOT, bin[name]);
export const TANGLE = binPath("tangle");

/** The environment with no git identity, and nothing that changes or slows how Node starts. */
export const CLEAN_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(GIT_|TLS_|GOTIME_|PORT$|HOST$|NODE_EXTRA_CA)/.test(name),
    ),
  ),
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CONFIG_NOSYSTEM: "1",
};

/** A folder of files that is deleted when the test ends. */
export function sandbox(files = {}) {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "timeofday-test-")));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  return folder(dir).write(files);
}

export function folder(dir) {
  const path = (name = ".") => join(dir, name);
  const run = (command, args, { env, ...options } = {}) =>
    spawnSync(command, args, {
      cwd: dir,
      encoding: "utf8",
      env: { ...CLEAN_ENV, ...env },
      maxBuffer: Infinity,
      ...options,
    });
  const self = {
    dir,
    path,
    run,
    tangle: (...args) => run(process.execPath, [TANGLE, ...args]),
    read: (name) => readFileSync(path(name), "utf8"),
    exists: (name) => existsSync(path(name)),
    remove: (name) => rmSync(path(name), { recursive: true }),
    write(files) {
      for (const [name, content] of Object.entries(files)) {
        mkdirSync(dirname(path(name)), { recursive: true });
        writeFileSync(path(name), content);
      }
      return self;
    },
    link(name, target) {
      mkdirSync(dirname(path(name)), { recursive: true });
      symlinkSync(target, path(name));
      return self;
    },
    edit(name, from, to) {
      if (!self.read(name).includes(from)) throw new Error(`${name} does not hold ${from}`);
      return self.write({ [name]: self.read(name).replace(from, () => to) });
    },
    /** Every file's bytes, to show that a run changed nothing. */
    snapshot: () =>
      Object.fromEntries(
        readdirSync(dir, { recursive: true })
          .filter((name) => !/^(\.git|node_modules)(\/|$)/.test(name))
          .filter((name) => statSync(path(name), { throwIfNoEntry: false })?.isFile())
          .map((name) => [name, readFileSync(path(name), "latin1")]),
      ),
    git(...args) {
      const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
      const { status, stdout, stderr } = run("git", [...identity, ...args]);
      if (status !== 0) throw new Error(`git ${args.join(" ")}: ${stderr}`);
      return stdout.trim();
    },
    commit() {
      if (!self.exists(".git")) self.git("init", "-q", "-b", "main");
      self.git("add", "-A");
      self.git("commit", "-q", "--allow-empty", "-m", "Save");
      return self;
    },
    clone(...options) {
      const copy = sandbox();
      copy.git("clone", "-q", ...options, dir, ".");
      return copy;
    },
  };
  return self;
}

/** A copy of this project's files as they stand, which shares its installed packages. */
export function copyOfProject() {
  const box = sandbox();
  const isCopied = (path) =>
    !/(^|\/)(\.git|\.tangle|node_modules|dist|site)$/.test(relative(ROOT, path));
  cpSync(ROOT, box.dir, { recursive: true, filter: isCopied });
  return box.link("node_modules", join(ROOT, "node_modules"));
}

/** What a newcomer has: the files as they stand, committed, with nothing installed. */
export function freshClone() {
  return copyOfProject().commit().clone();
}

/** Runs a line of shell that must pass, and returns its output. */
export function succeed(box, command) {
  const { status, stdout } = box.run("sh", ["-c", `exec 2>&1; ${command}`]);
  if (status !== 0) throw new Error(`${command} exited with ${status}:\n${stdout.slice(-8000)}`);
  return stdout;
}
