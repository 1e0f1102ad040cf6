import { checkOptions, refuse } from '../../support/checks.js';
import { TRACK_RULES } from '../options.js';
import type { AsyncTracked, Tracked, TrackOptions } from '../types.js';
import { AsyncLoop } from './async-loop.js';
import { Loop, type LoopOpener } from './loop.js';
import { numbersOf, RangeLoop, unusedRange } from './range-loop.js';
import { ArrayLoop, IterableLoop } from './sync-loops.js';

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

export function trackItems(
  opener: LoopOpener,
  items: unknown,
  given: unknown,
): Tracked<unknown> | AsyncTracked<unknown> {
  const { weight, ...options } = checkOptions<TrackOptions<unknown>>('track', given, TRACK_RULES);
  const plan = unusedRange(items);
  if (plan) {
    const loop = new Loop(opener, { ...plan.options, ...(weight && { total: null }), ...options });
    return weight ? new IterableLoop(loop, numbersOf(plan), weight) : new RangeLoop(plan, () => loop);
  }
  if (!isIterable(items) && !isAsyncIterable(items)) refuse('what is tracked', 'iterable or async iterable', items);
  if (options.total === undefined && weight === undefined) {
    const size = sizeOf(items);
    if (size !== undefined) options.total = size + (options.initial ?? options.min ?? 0);
  }
  if (!isIterable(items)) {
    const source = items[Symbol.asyncIterator]();
    return new AsyncLoop(new Loop(opener, options), source, weight);
  }
  if (weight === undefined && Array.isArray(items) && items[Symbol.iterator] === Array.prototype[Symbol.iterator]) {
    const loop = new Loop(opener, options);
    // ArrayLoop takes the next item before it counts the last, and a report may change the array or end the loop.
    return loop.model.reporter ? new IterableLoop(loop, items.values(), undefined) : new ArrayLoop(loop, items);
  }
  const source = items[Symbol.iterator]();
  return new IterableLoop(new Loop(opener, options), source, weight);
}
