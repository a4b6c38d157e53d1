/** A list that may change while it is being called: a newcomer waits for the next round, and a leaver is skipped. */
export class Listeners<T> {
  #entries: { item: T; active: boolean }[] = [];

  /** Returns the function that removes it. */
  add(item: T): () => void {
    const entry = { item, active: true };
    this.#entries = [...this.#entries, entry];
    return () => {
      entry.active = false;
      this.#entries = this.#entries.filter((other) => other.active);
    };
  }

  get size(): number {
    return this.#entries.length;
  }

  get items(): T[] {
    return this.#entries.map(({ item }) => item);
  }

  forEach(visit: (item: T) => void): void {
    for (const entry of this.#entries) if (entry.active) visit(entry.item);
  }

  clear(): void {
    for (const entry of this.#entries.splice(0)) entry.active = false;
  }
}
