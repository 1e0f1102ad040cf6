// Loops that go by an index. It tells how many items they have handed out, so for as long as nobody would hear of an
// update, they make none: they run ahead of the model, which takes over their count when it is next needed.
import { getSharedTick } from '../../counter/ticks.js';
import type { Counter, Tracked } from '../types.js';
import { inheritIteratorHelpers } from './iterator-helpers.js';
import type { Loop } from './loop.js';

const sharedTick = getSharedTick();

/** Each `next` has one result literal, and a plain boolean in it, so that the optimizer can do away with the result. */
abstract class IndexLoop<Item> implements Tracked<Item> {
  /** How many items have been handed out. */
  protected index = 0;
  /** Turns before this index are part of the run, while `sharedTick` is still at `runTick`. */
  protected runEnd = 0;
  protected runTick = 0;
  protected isOver = false;
  /** In a field, and to be used with `call`: the optimizer then keeps it out of the user's loop, as with `outOfLine`. */
  protected readonly takeTurn: () => Item | undefined = this.#takeTurn;
  #runStart = 0;
  readonly #loop: Loop;

  constructor(loop: Loop) {
    this.#loop = loop;
    if (loop.model.runsOn) this.runsOn = loop.model.runsOn;
  }

  get counter(): Counter {
    return this.#loop.counter;
  }

  abstract next(): IteratorResult<Item>;

  return(value?: unknown): IteratorResult<Item> {
    this.isOver = true;
    this.#loop.leave();
    return { value, done: true };
  }

  [Symbol.iterator](): this {
    return this;
  }

  /** Stands in for the model's. Asking a model whether it has one would slow every turn. */
  protected runsOn(_length: number): boolean {
    return true;
  }

  protected abstract readLength(): number;
  protected abstract itemAt(index: number): Item;

  /** A turn that is not part of a run. It counts the last item and returns the next, unless the loop is over. */
  #takeTurn(): Item | undefined {
    const loop = this.#loop;
    loop.model.endRun();
    if (this.index > 0 && !this.isOver) loop.model.add(1);
    // Counting can call users' code, which may change the array or end the loop.
    if (this.isOver) return undefined;
    const length = this.readLength();
    if (this.index >= length) {
      this.isOver = true;
      loop.close();
      return undefined;
    }
    loop.beginTurn();
    this.#runStart = ++this.index;
    this.runTick = sharedTick[0] as number;
    this.runEnd = Math.min(length, this.index + loop.model.startRun(this.runTick, this.#endRun));
    return this.itemAt(this.index - 1);
  }

  readonly #endRun = (): number => {
    this.runEnd = 0;
    return this.index - this.#runStart;
  };
}

inheritIteratorHelpers(IndexLoop);

export class ArrayLoop<Item> extends IndexLoop<Item> {
  readonly #items: readonly Item[];

  constructor(loop: Loop, items: readonly Item[]) {
    super(loop);
    this.#items = items;
  }

  next(): IteratorResult<Item> {
    const { index } = this;
    const items = this.#items;
    let value: Item | undefined;
    let done = false;
    if (sharedTick[0] === this.runTick && index < this.runEnd && index < items.length && this.runsOn(items.length)) {
      value = items[index];
      this.index = index + 1;
    } else {
      value = this.takeTurn.call(this);
      done = this.isOver === true;
    }
    return { value, done } as IteratorResult<Item>;
  }

  protected readLength(): number {
    return this.#items.length;
  }

  protected itemAt(index: number): Item {
    return this.#items[index] as Item;
  }
}

export class RangeLoop extends IndexLoop<number> {
  readonly #start: number;
  readonly #step: number;
  readonly #length: number;

  constructor(loop: Loop, start: number, step: number, length: number) {
    super(loop);
    this.#start = start;
    this.#step = step;
    this.#length = length;
  }

  next(): IteratorResult<number> {
    const { index } = this;
    let value: number | undefined;
    let done = false;
    if (sharedTick[0] === this.runTick && index < this.runEnd && this.runsOn(0)) {
      value = this.itemAt(index);
      this.index = index + 1;
    } else {
      value = this.takeTurn.call(this);
      done = this.isOver === true;
    }
    return { value, done } as IteratorResult<number>;
  }

  protected readLength(): number {
    return this.#length;
  }

  protected itemAt(index: number): number {
    return this.#start + index * this.#step;
  }
}
