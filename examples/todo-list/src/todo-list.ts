import type { Item } from "./generated/api.js";

export class TodoList {
  private readonly items = new Map<number, Item>();
  private lastId = 0;

  page(since: number, limit: number): Item[] {
    const later = [...this.items].filter(([id]) => id > since);
    return later.slice(0, limit).map(([, item]) => item);
  }

  add(item: Item): Item {
    return this.store(++this.lastId, item);
  }

  replace(id: number, item: Item): Item | undefined {
    return this.items.has(id) ? this.store(id, item) : undefined;
  }

  remove(id: number): boolean {
    return this.items.delete(id);
  }

  private store(id: number, { description, completed }: Item): Item {
    const item = { id, description, completed };
    this.items.set(id, item);
    return item;
  }
}
