import type { Counter, CounterOptions, Tracked } from '../api/types.js';
import { aNumber, check, refuse } from '../support/checks.js';
import type { Loop } from './loop.js';
import { inheritIteratorHelpers } from './sync-loops.js';

/** Opens its counter on first use, so that `track(range(n))` can take it over and show one bar, not two. */
export class RangeLoop implements Tracked<number> {
  readonly options: CounterOptions;
  readonly #start: number;
  readonly #step: number;
  #length: number;
  #index = 0;
  #open: () => Loop;
  #loop: Loop | undefined;

  constructor(
    start: number,
    stop: number,
    step: number,
    options: CounterOptions,
    open: (options: CounterOptions) => Loop,
  ) {
    check('the start of a range', start, aNumber);
    if (typeof stop !== 'number' || Number.isNaN(stop)) refuse('the stop of a range', 'a number', stop);
    if (!Number.isFinite(step) || step === 0) refuse('the step of a range', 'a finite number other than 0', step);
    this.#start = start;
    this.#step = step;
    this.#length = Math.max(0, Math.ceil((stop - start) / step));
    this.options = { total: this.#length, ...options };
    this.#open = () => open(this.options);
  }

  get isUntouched(): boolean {
    return this.#loop === undefined;
  }

  get counter(): Counter {
    return this.#opened().counter;
  }

  countWith(loop: Loop): this {
    this.#loop = loop;
    return this;
  }

  /** The numbers, with no counter. */
  *numbers(): Generator<number> {
    for (let index = 0; index < this.#length; index++) yield this.#start + index * this.#step;
  }

  next(): IteratorResult<number> {
    const loop = this.#loop ?? this.#opened();
    const index = this.#index;
    if (index > 0) loop.task.add(1);
    const done = index >= this.#length;
    if (done) this.#finish();
    else {
      this.#index = index + 1;
      loop.step();
    }
    return { value: done ? undefined : this.#start + index * this.#step, done } as IteratorResult<number>;
  }

  return(value?: unknown): IteratorResult<number> {
    this.#finish();
    return { value, done: true };
  }

  [Symbol.iterator](): this {
    return this;
  }

  #opened(): Loop {
    this.#loop ??= this.#open();
    return this.#loop;
  }

  #finish(): void {
    this.#length = 0;
    this.#index = 0;
    this.#opened().close();
  }
}

inheritIteratorHelpers(RangeLoop);
