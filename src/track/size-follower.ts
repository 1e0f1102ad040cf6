import { sizeOf } from '../api/loops/track-items.js';
import type { Counter } from '../api/types.js';

/** Keeps a counter's total at the size of an array, Set or Map that grows, until a total is assigned. */
export class SizeFollower {
  readonly #counter: Counter;
  #items: unknown;
  #total: number;

  constructor(counter: Counter, items: unknown) {
    this.#counter = counter;
    if (Array.isArray(items) || items instanceof Set || items instanceof Map) this.#items = items;
    this.#total = counter.total ?? 0;
  }

  /** It never lowers the total: entries that have been dealt with are often deleted. */
  look(taken = 0): void {
    if (this.#items !== undefined) this.#assign(Math.max(sizeOf(this.#items) ?? 0, taken, this.#total));
  }

  /** The items have run out, so what is added from now on is no part of the job. */
  end(taken: number): void {
    if (this.#items !== undefined) this.#assign(taken);
    this.#items = undefined;
  }

  #assign(total: number): void {
    if (total === this.#total) return;
    if (this.#counter.total === this.#total) this.#counter.total = total;
    else this.#items = undefined;
    this.#total = total;
  }
}
