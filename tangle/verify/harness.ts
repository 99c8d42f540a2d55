// The lines of shell that stand around a book's commands. They define no variable or function, and
// call builtins as `\command name`, which no alias or function of the book's can change.
import type { ShellProgram } from "./environment.js";

const MARK = "tangle_verify_harness";
const ECHOED = new RegExp(String.raw`(?:trap -- ')?\{ \$\{${MARK}-\} .*\n`, "g");
export const END_OF_REPLY = `${MARK}\n`;

/** What the last command left behind, and the harness's own commands would overwrite. */
export interface Traces {
  readonly status: number;
  readonly pipeStatuses: readonly number[];
  /** Those of `set -x` and `set -v` that are on. They are off between commands. */
  readonly tracing: string;
  readonly lastJob: string;
  readonly lastArgument: string;
}

export const NO_TRACES: Traces = {
  status: 0,
  pipeStatuses: [],
  tracing: "",
  lastJob: "",
  lastArgument: "",
};

export function quote(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** `set -v` and `trap` show a line before any redirection can hide it. */
export function withoutHarness(output: string): string {
  return output.replace(ECHOED, "");
}

/** The mark expands to nothing, so the first command, which must be a simple one, still sees `$?`. */
function marked(...commands: string[]): string {
  return `{ \${${MARK}-} ${commands.filter(Boolean).join("; ")}; } >/dev/null 2>&1`;
}

function silently(...commands: string[]): string {
  return marked("\\:", ...commands);
}

/** A descriptor that a book is unlikely to use. A plain `sh` has only ten. */
function channelOf({ isBash }: ShellProgram): number {
  return isBash ? 97 : 7;
}

export function openChannel(shell: ShellProgram, stateFile: string): string {
  const onExit = quote(silently(saveState(shell, stateFile)));
  return `exec ${channelOf(shell)}<&3 3<&-; trap ${onExit} EXIT`;
}

/** Ends a reply, and holds the shell until its script has grown. */
export function pause(shell: ShellProgram): string {
  const channel = channelOf(shell);
  return silently(
    `\\command echo ${MARK} >&${channel}`,
    `TMOUT= \\command read -r _ <&${channel} || \\command exit`,
  );
}

export function enter(folder: string): string {
  return silently(`cd ${quote(folder)}`, "unset OLDPWD");
}

function saveState({ isBash }: ShellProgram, file: string): string {
  const listings = isBash
    ? ["shopt -p", "declare -p", "declare -f", "alias -p", "umask -p", "set +o"]
    : ["set", "export -p", "printf 'umask '", "umask", "set +o"];
  return `{ ${listings.map((name) => `\\command ${name}`).join("; ")}; } >|${quote(file)} || \\:`;
}

/** Makes a new shell like the one that saved the file. */
export function restoreState(file: string): string {
  return silently(
    `command . ${quote(file)} || \\:`,
    `\\command set +xv -- "\${OLDPWD-}"`,
    '\\command cd "$PWD" || \\:',
    "OLDPWD=$1",
    "\\command shift",
  );
}

export function beforeCommand(log: string, traces: Traces): string {
  const { status, pipeStatuses, tracing, lastArgument } = traces;
  const isOfPipe = [pipeStatuses.at(-1), pipeStatuses.findLast(Boolean)].includes(status);
  const statuses = isOfPipe ? pipeStatuses : [status];
  const replay = statuses.map((each) => `(\\command exit ${each})`).join(" | ");
  const restore = silently(
    tracing && `\\command set -${tracing}`,
    `\\: ${quote(lastArgument)}`,
    // Before &&, a failure wakes neither `set -e` nor a trap on ERR.
    statuses.some(Boolean) || statuses.length > 1 ? `${replay} && \\:` : "",
  );
  return `\\exec >>${quote(log)} 2>&1; ${restore}`;
}

export function afterCommand(shell: ShellProgram, stateFile: string): string {
  const pipe = shell.isBash ? `\${PIPESTATUS[*]-}` : "";
  const fields = `"$?" "${pipe}" "$-" "\${!:-}" "\${_-}"`;
  return marked(
    `\\command printf '%s\\0' ${fields} >&${channelOf(shell)}`,
    "\\command set +xv",
    saveState(shell, stateFile),
  );
}

export function readTraces(reply: string): Traces {
  const [status, pipe = "", flags = "", lastJob = "", lastArgument = ""] = reply.split("\0");
  return {
    status: Number(status),
    pipeStatuses: pipe.match(/\d+/g)?.map(Number) ?? [],
    tracing: flags.replace(/[^xv]/g, ""),
    lastJob,
    lastArgument,
  };
}

/** A file that starts with this is parsed, and not run. */
export const PARSE_ONLY = "\\command set -n";

/** Replies with the shell's complaints about a file, in English. */
export function complainOf(shell: ShellProgram, file: string): string {
  const source = `\\command trap - DEBUG ERR || \\:; LC_ALL=C; \\. ${quote(file)} 2>&${channelOf(shell)}`;
  return silently(`(${source}) || \\:`);
}
