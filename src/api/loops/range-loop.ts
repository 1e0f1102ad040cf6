import type { Amount } from '../../counter/snapshot.js';
import { aNumber, check, refuse } from '../../support/checks.js';
import { startOf } from '../amounts.js';
import type { Counter, CounterOptions, CounterSource, Tracked } from '../types.js';
import { RangeLoop } from './index-loops.js';
import { inheritIteratorHelpers } from './iterator-helpers.js';
import type { Loop } from './loop.js';

/** From `Symbol.for`, because the worker entry bundles its own copy of this file. */
const PLAN = Symbol.for('footlights.range.v1');

export interface RangePlan {
  readonly start: number;
  readonly step: number;
  readonly length: number;
  readonly options: CounterOptions;
  /** The `parent` option. */
  readonly parent?: CounterSource;
  /** A range of BigInts counts from 0 in numbers, and this gives the item for each. */
  readonly itemAt?: (index: number) => bigint;
}

export function planRange(start: Amount, stop: Amount, step: Amount, options: CounterOptions): RangePlan {
  if (typeof start === 'bigint' || typeof stop === 'bigint' || typeof step === 'bigint') {
    return planBigRange(wholeOf('start', start), wholeOf('stop', stop), wholeOf('step', step), options);
  }
  check('the start of a range', start, aNumber);
  if (typeof stop !== 'number' || Number.isNaN(stop)) refuse('the stop of a range', 'a number', stop);
  if (!Number.isFinite(step) || step === 0) refuse('the step of a range', 'a finite number other than 0', step);
  const length = Math.max(0, Math.ceil((stop - start) / step));
  return { start, step, length, options: options.sum ? options : { total: length + startOf(options), ...options } };
}

function wholeOf(name: string, value: Amount): bigint {
  if (typeof value === 'bigint' || Number.isInteger(value)) return BigInt(value);
  return refuse(`the ${name} of a range of BigInts`, 'a whole number', value);
}

function planBigRange(start: bigint, stop: bigint, step: bigint, options: CounterOptions): RangePlan {
  if (step === 0n) refuse('the step of a range', 'a finite number other than 0', step);
  const length = Number((stop - start + step - (step > 0n ? 1n : -1n)) / step);
  return { ...planRange(0, length, 1, options), itemAt: (index) => start + BigInt(index) * step };
}

/** The bounds of a `range()` that has no counter yet, so that `track(range(n))` shows one bar and not two. */
export function unusedRange(items: unknown): RangePlan | undefined {
  return (items as Partial<UnopenedRange> | null | undefined)?.[PLAN];
}

export function* numbersOf({ start, step, length, itemAt }: RangePlan): Generator<Amount> {
  for (let index = 0; index < length; index++) yield itemAt ? itemAt(index) : start + index * step;
}

export function rangeLoop({ start, step, length, itemAt }: RangePlan, counted: Loop): Tracked<Amount> {
  const loop: Tracked<Amount> = new RangeLoop(counted, start, step, length);
  if (itemAt === undefined) return loop;
  const nextIndex = loop.next.bind(loop);
  loop.next = () => {
    const result = nextIndex();
    return result.done ? result : { value: itemAt(result.value as number), done: false };
  };
  return loop;
}

/** The iterator that `range()` returns. On first use it has itself tracked, perhaps by another copy of the package. */
export class UnopenedRange implements Tracked<Amount> {
  readonly #plan: RangePlan;
  readonly #track: (range: Iterable<Amount>) => Tracked<Amount>;
  #loop: Tracked<Amount> | undefined;

  constructor(plan: RangePlan, track: (range: Iterable<Amount>) => Tracked<Amount>) {
    this.#plan = plan;
    this.#track = track;
  }

  get [PLAN](): RangePlan | undefined {
    return this.#loop === undefined ? this.#plan : undefined;
  }

  get counter(): Counter {
    return this.#opened().counter;
  }

  next(): IteratorResult<Amount> {
    return (this.#loop ?? this.#opened()).next();
  }

  return(value?: unknown): IteratorResult<Amount> {
    return this.#opened().return?.(value) ?? { value, done: true };
  }

  [Symbol.iterator](): this {
    return this;
  }

  #opened(): Tracked<Amount> {
    this.#loop ??= this.#track(this);
    return this.#loop;
  }
}

inheritIteratorHelpers(UnopenedRange);
