export interface Entry<Item> {
  readonly item: Item;
  older: Entry<Item> | undefined;
  newer: Entry<Item> | undefined;
}

/**
 * Items in the order of their arrival, for those that come and go thousands of times a second. A Set would do, but
 * V8 chains its outgrown tables, so a busy one drags what it once held into the old generation, at a fifth of a core.
 */
export class LinkedList<Item> implements Iterable<Item> {
  private oldest: Entry<Item> | undefined;
  private newest: Entry<Item> | undefined;

  add(item: Item): Entry<Item> {
    const entry: Entry<Item> = { item, older: this.newest, newer: undefined };
    if (this.newest) this.newest.newer = entry;
    else this.oldest = entry;
    this.newest = entry;
    return entry;
  }

  /** Call it once for each entry. */
  delete(entry: Entry<Item>): void {
    if (entry.older) entry.older.newer = entry.newer;
    else this.oldest = entry.newer;
    if (entry.newer) entry.newer.older = entry.older;
    else this.newest = entry.older;
    entry.older = undefined;
    entry.newer = undefined;
  }

  *[Symbol.iterator](): Iterator<Item> {
    let entry = this.oldest;
    while (entry) {
      const { item, newer } = entry;
      entry = newer;
      yield item;
    }
  }
}
