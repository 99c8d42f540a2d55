import { randomInt } from "node:crypto";
import { createServer } from "node:net";
import { fail } from "../base/fault.js";

const MOST_TRIES = 200;

/** A stand-in is free until its server starts, so parts that run at once must not pick the same. */
const reserved = new Set<string>();

/** Stand-ins for the ports that a book names, so that it runs while those are taken. */
export interface Ports {
  swap(text: string): string;
  restore(text: string): string;
  release(): void;
}

export async function choosePorts(
  ports: readonly number[],
  texts: readonly string[],
): Promise<Ports> {
  const standIns = new Map<string, string>();
  for (const port of ports) {
    // A number that the book already uses could not be told from the stand-in afterwards.
    const isUsed = (free: string) =>
      [...texts, ...ports.map(String), ...reserved].some((text) => text.includes(free));
    standIns.set(String(port), await findFreePort(port, isUsed));
  }
  const replacer = (pairs: Map<string, string>) => (text: string) =>
    pairs.size === 0
      ? text
      : text.replace(/(?<![\d.])\d+/g, (digits) => pairs.get(digits) ?? digits);
  return {
    swap: replacer(standIns),
    restore: replacer(new Map([...standIns].map(([a, b]) => [b, a]))),
    release() {
      for (const port of standIns.values()) reserved.delete(port);
    },
  };
}

async function findFreePort(like: number, isUsed: (port: string) => boolean): Promise<string> {
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    // As many digits, so that columns and lengths stay; above the ports that fetch refuses,
    // and below those that the system hands out.
    const port = like < 10_000 ? randomInt(7000, 10_000) : randomInt(11_000, 32_000);
    if (isUsed(String(port))) continue;
    reserved.add(String(port));
    if (await isFree(port)) return String(port);
  }
  return fail(`found no free port to stand in for ${like}`);
}

function isFree(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const server = createServer().on("error", () => resolve(false));
    server.listen(port, "127.0.0.1", () => server.close(() => resolve(true)));
  });
}
