import type { CounterModel } from '../../counter/counter-model.js';
import { checkOptions, refuse } from '../../support/checks.js';
import { startOf } from '../amounts.js';
import { TRACK_RULES } from '../options.js';
import type { AsyncTracked, Tracked, TrackOptions } from '../types.js';
import { AsyncLoop } from './async-loop.js';
import { ArrayLoop } from './index-loops.js';
import { IterableLoop } from './iterable-loop.js';
import { Loop, type LoopOpener } from './loop.js';
import { numbersOf, rangeLoop, unusedRange } from './range-loop.js';

type Source = Partial<Iterable<unknown> & AsyncIterable<unknown>> | null | undefined;

export function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof (value as Source)?.[Symbol.iterator] === 'function';
}

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof (value as Source)?.[Symbol.asyncIterator] === 'function';
}

/** The number of items, where the source tells it without being read. */
export function sizeOf(items: unknown): number | undefined {
  if (typeof items === 'string') return items.length - (items.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0);
  const { length, size } = items as { length?: unknown; size?: unknown };
  return [length, size].find((value): value is number => Number.isInteger(value) && (value as number) >= 0);
}

/** The size is read only when the total is, so the loop itself does no more work. */
function followSize(model: CounterModel, items: unknown, start: number): void {
  if (Array.isArray(items)) model.followTotal(() => Math.max(items.length + start, model.count));
  // Entries that the loop has dealt with are often deleted, and that leaves the job as large as it was.
  else if (items instanceof Set || items instanceof Map) {
    model.followTotal(() => Math.max(items.size + start, model.total ?? 0, model.count));
  }
}

export function trackItems(
  opener: LoopOpener,
  items: unknown,
  given: unknown,
): Tracked<unknown> | AsyncTracked<unknown> {
  const { weight, ...options } = checkOptions<TrackOptions<unknown>>('track', given, TRACK_RULES);
  const plan = unusedRange(items);
  if (plan) {
    const loop = new Loop(opener, { ...plan.options, ...((weight || options.sum) && { total: null }), ...options });
    return weight ? new IterableLoop(loop, numbersOf(plan), weight) : rangeLoop(plan, loop);
  }
  if (!isIterable(items) && !isAsyncIterable(items)) refuse('what is tracked', 'iterable or async iterable', items);
  const size = options.total === undefined && weight === undefined && !options.sum ? sizeOf(items) : undefined;
  const start = startOf(options);
  if (size !== undefined) options.total = size + start;
  const open = (): Loop => {
    const loop = new Loop(opener, options);
    if (size !== undefined) followSize(loop.model, items, start);
    return loop;
  };
  if (!isIterable(items)) {
    const source = items[Symbol.asyncIterator]();
    return new AsyncLoop(open(), source, weight);
  }
  if (weight === undefined && Array.isArray(items) && items[Symbol.iterator] === Array.prototype[Symbol.iterator]) {
    return new ArrayLoop(open(), items);
  }
  const source = items[Symbol.iterator]();
  return new IterableLoop(open(), source, weight);
}
