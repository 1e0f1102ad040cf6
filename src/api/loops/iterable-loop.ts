import type { Counter, Tracked } from '../types.js';
import { inheritIteratorHelpers } from './iterator-helpers.js';
import { type Loop, type Weight, weigh } from './loop.js';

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

inheritIteratorHelpers(IterableLoop);
