import type { Counter, Tracked } from '../types.js';
import { type Loop, type Weight, weigh } from './loop.js';

/** The prototype of built-in iterators, which brings `map`, `take` and the like where the runtime has them. */
const ITERATOR_PROTOTYPE: object = Object.getPrototypeOf(Object.getPrototypeOf([][Symbol.iterator]()));

export function inheritIteratorHelpers(type: { prototype: object }): void {
  Object.setPrototypeOf(type.prototype, ITERATOR_PROTOTYPE);
}

/** Reads an array by index, with one result literal, so that the optimizer can do away with the iterator altogether. */
export class ArrayLoop<Item> implements Tracked<Item> {
  declare private readonly loop: Loop;
  /** The loop's, held here to spare each turn a load. */
  declare private readonly model: Loop['model'];
  #items: readonly Item[];
  #index = 0;

  constructor(loop: Loop, items: readonly Item[]) {
    this.loop = loop;
    this.model = loop.model;
    this.#items = items;
  }

  get counter(): Counter {
    return this.loop.counter;
  }

  next(): IteratorResult<Item> {
    const { loop } = this;
    const index = this.#index;
    let value: Item | undefined;
    let done = false;
    // The usual turn is one straight run of code, with all that is rare behind one call.
    if (loop.isLatest && index < this.#items.length) {
      value = this.#items[index];
      this.#index = index + 1;
      this.model.add(1);
    } else {
      done = !this.#advance();
      if (!done) value = this.#items[this.#index++];
    }
    return { value, done } as IteratorResult<Item>;
  }

  return(value?: unknown): IteratorResult<Item> {
    this.loop.leave();
    this.#finish();
    return { value, done: true };
  }

  [Symbol.iterator](): this {
    return this;
  }

  /** Returns false when the array has no more items. */
  #advance(): boolean {
    if (this.#index > 0) this.model.add(1);
    const hasItem = this.#index < this.#items.length;
    if (hasItem) this.loop.beginTurn();
    else this.#finish();
    return hasItem;
  }

  #finish(): void {
    this.#items = [];
    this.#index = 0;
    this.loop.close();
  }
}

export class IterableLoop<Item> implements Tracked<Item> {
  readonly #loop: Loop;
  readonly #source: Iterator<Item>;
  readonly #weight: Weight<Item>;
  /** The weight of the item that the loop's body has now. It is counted when the next item is asked for. */
  #owed: number | undefined;
  #isOver = false;

  constructor(loop: Loop, source: Iterator<Item>, weight: Weight<Item>) {
    this.#loop = loop;
    this.#source = source;
    this.#weight = weight;
  }

  get counter(): Counter {
    return this.#loop.counter;
  }

  next(): IteratorResult<Item> {
    if (this.#isOver) return { value: undefined, done: true };
    if (this.#owed !== undefined) this.#loop.model.add(this.#owed);
    let result: IteratorResult<Item> | undefined;
    try {
      result = this.#source.next();
      if (!result.done) this.#owed = weigh(result.value, this.#weight);
    } catch (error) {
      this.#isOver = true;
      this.#loop.fail(error);
      // If the source gave an item, the error came from the `weight` function, and the source must still be closed.
      if (result) this.#source.return?.();
      throw error;
    }
    if (result.done) {
      this.#isOver = true;
      this.#loop.close();
    } else this.#loop.beginTurn();
    return result;
  }

  return(value?: unknown): IteratorResult<Item> {
    if (this.#isOver) return { value, done: true };
    this.#isOver = true;
    this.#loop.leave();
    return this.#source.return?.(value) ?? { value, done: true };
  }

  [Symbol.iterator](): this {
    return this;
  }
}

inheritIteratorHelpers(ArrayLoop);
inheritIteratorHelpers(IterableLoop);
