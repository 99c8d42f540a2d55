import { createHash, timingSafeEqual } from "node:crypto";
import type { Api, Flags, FlagValues } from "timeofday/restapi";
import type { Contract } from "./generated/api.js";
import { TodoList } from "./todo-list.js";

export const flags = {
  key: { placeholder: "KEY", env: "TODO_KEY", description: "the key that clients must send" },
} satisfies Flags;

export function configure(api: Api<Contract, "owner">, { key }: FlagValues<typeof flags>): void {
  api.authenticate("key", (given) => (key && isSame(given, key) ? "owner" : undefined));
  const list = new TodoList();
  api.handle("listItems", ({ since, limit }) => ({ status: 200, body: list.page(since, limit) }));
  api.handle("addItem", ({ item }) => ({ status: 201, body: list.add(item) }));
  api.handle("replaceItem", ({ id, item }) => {
    const stored = list.replace(id, item);
    return stored ? { status: 200, body: stored } : noSuchItem(id);
  });
  api.handle("removeItem", ({ id }) => (list.remove(id) ? { status: 204 } : noSuchItem(id)));
}

function isSame(given: string, wanted: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(given), digest(wanted));
}

function noSuchItem(id: number) {
  return { status: 404, body: { code: 404, message: `there is no item ${id}` } } as const;
}
