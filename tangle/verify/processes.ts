import { existsSync, readdirSync, readFileSync } from "node:fs";

/**
 * Signals every living process of a session, and says whether there was one. Without Linux's /proc,
 * only the leader's group can be reached.
 */
export function signalSession(leader: number, signal: NodeJS.Signals | 0): boolean {
  const groups = existsSync("/proc/self/stat") ? livingGroupsIn(leader) : [leader];
  return groups.filter((group) => signalGroup(group, signal)).length > 0;
}

/** `kill` would count the dead too, which in a container may never be reaped. */
function livingGroupsIn(leader: number): number[] {
  const groups = new Set<number>();
  for (const pid of readdirSync("/proc").filter((name) => /^\d+$/.test(name))) {
    const [state, , group, session] = statusOf(pid);
    if (Number(session) === leader && state !== "Z") groups.add(Number(group));
  }
  return [...groups];
}

function statusOf(pid: string): string[] {
  try {
    const text = readFileSync(`/proc/${pid}/stat`, "utf8");
    return text.slice(text.lastIndexOf(")") + 2).split(" ", 4);
  } catch {
    return [];
  }
}

function signalGroup(group: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(-group, signal);
  } catch {
    return false;
  }
}
