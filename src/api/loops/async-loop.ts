import type { AsyncTracked, Counter } from '../types.js';
import { type Loop, type Weight, weigh } from './loop.js';

/** Adds one `then` to each item, where an async generator would add three turns of the microtask queue. */
export class AsyncLoop<Item> implements AsyncTracked<Item> {
  readonly #loop: Loop;
  readonly #source: AsyncIterator<Item>;
  readonly #weight: Weight<Item>;
  /** The summed weight of the items that were handed out and are not yet counted. */
  #owed = 0;
  #isInTurn = false;
  #isOver = false;

  constructor(loop: Loop, source: AsyncIterator<Item>, weight: Weight<Item>) {
    this.#loop = loop;
    this.#source = source;
    this.#weight = weight;
  }

  get counter(): Counter {
    return this.#loop.counter;
  }

  next(): Promise<IteratorResult<Item>> {
    if (this.#isOver) return Promise.resolve({ value: undefined, done: true });
    this.#settle();
    this.#loop.noteRequest();
    try {
      return Promise.resolve(this.#source.next()).then(this.#deliver, this.#fail);
    } catch (error) {
      return Promise.reject(error).catch(this.#fail);
    }
  }

  async return(value?: unknown): Promise<IteratorResult<Item>> {
    if (this.#isOver) return { value, done: true };
    this.#isOver = true;
    this.#loop.leave();
    return (await this.#source.return?.(value)) ?? { value, done: true };
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  #settle(): void {
    if (!this.#isInTurn) return;
    const owed = this.#owed;
    this.#isInTurn = false;
    this.#owed = 0;
    this.#loop.model.add(owed);
  }

  readonly #deliver = (result: IteratorResult<Item>): IteratorResult<Item> | Promise<never> => {
    if (this.#isOver) return result;
    if (result.done) {
      this.#settle();
      this.#isOver = true;
      this.#loop.close();
      return result;
    }
    try {
      this.#owed += weigh(result.value, this.#weight);
    } catch (error) {
      return this.#abandon(error);
    }
    this.#isInTurn = true;
    this.#loop.beginTurn();
    return result;
  };

  readonly #fail = (error: unknown): never => {
    this.#isOver = true;
    this.#loop.fail(error);
    throw error;
  };

  async #abandon(error: unknown): Promise<never> {
    await this.#source.return?.();
    return this.#fail(error);
  }
}
