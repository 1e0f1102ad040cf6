// The top-level functions. Each shows its counter in `getManager()` unless it is given a `parent`.
import type { Transform } from 'node:stream';
import { loopOpener } from './api/counter-handle.js';
import { Loop } from './api/loops/loop.js';
import { planRange, rangeLoop } from './api/loops/range-loop.js';
import { COUNTER_RULES } from './api/options.js';
import type { AsyncTracked, CounterOptions, CounterSource, Tracked, TrackOptions } from './api/types.js';
import type { Amount } from './counter/snapshot.js';
import { coreOf, getManager } from './manager/manager.js';
import { checkOptions, type Rules } from './support/checks.js';
import { MAP_RULES, type MapOptions, type Mapper, map } from './track/map.js';
import { PLACED_RULES, type PlacedOptions } from './track/parent-option.js';
import { all, allSettled, completed, spin } from './track/promises.js';
import { type Counted, nodeStream, response, STREAM_RULES, type StreamOptions, webStream } from './track/streams.js';

function place<Options extends PlacedOptions>(
  owner: string,
  given: Options | undefined,
  rules: Rules<Options>,
): [CounterSource, Omit<Options, 'parent'>] {
  const { parent, ...options } = checkOptions(owner, given, rules);
  return [parent ?? getManager(), options];
}

/** Shows the progress of a loop: `for (const x of track(items))`. */
export function track<Item>(items: Iterable<Item>, options?: TrackOptions<Item>): Tracked<Item>;
export function track<Item>(items: AsyncIterable<Item>, options?: TrackOptions<Item>): AsyncTracked<Item>;
export function track(items: unknown, options?: TrackOptions<unknown>): Tracked<unknown> | AsyncTracked<unknown> {
  return getManager().track(items as Iterable<unknown>, options);
}

/** A tracked loop over numbers, from `start` up to but without `stop`. */
export function range(stop: number, options?: CounterOptions): Tracked<number>;
export function range(start: number, stop: number, options?: CounterOptions): Tracked<number>;
export function range(start: number, stop: number, step: number, options?: CounterOptions): Tracked<number>;
/** With a BigInt among its bounds, the items are BigInts. */
export function range(stop: bigint, options?: CounterOptions): Tracked<bigint>;
export function range(start: Amount, stop: bigint, options?: CounterOptions): Tracked<bigint>;
export function range(start: Amount, stop: bigint, step: Amount, options?: CounterOptions): Tracked<bigint>;
export function range(...args: unknown[]): Tracked<Amount> {
  while (args.length > 1 && args.at(-1) === undefined) args.pop();
  const given = args.length > 3 || (args.length > 1 && typeof args.at(-1) === 'object') ? args.pop() : undefined;
  const [start, stop, step = 1] = (args.length > 1 ? args : [0, args[0]]) as [Amount, Amount, Amount?];
  const open = (options: CounterOptions): Loop => new Loop(loopOpener(coreOf(getManager()), undefined), options);
  return rangeLoop(planRange(start, stop, step, checkOptions('range', given, COUNTER_RULES)), open);
}

/** `Promise.all` with a bar. */
export function trackAll<Values extends readonly unknown[] | []>(
  values: Values,
  options?: PlacedOptions,
): Promise<{ -readonly [Index in keyof Values]: Awaited<Values[Index]> }>;
export function trackAll<Value>(values: Iterable<Value>, options?: PlacedOptions): Promise<Awaited<Value>[]>;
export function trackAll(values: unknown, options?: PlacedOptions): Promise<unknown> {
  const [source, own] = place('trackAll', options, PLACED_RULES);
  return all(source, values, own);
}

/** `Promise.allSettled` with a bar, which ends as failed if any promise was rejected. */
export function trackAllSettled<Values extends readonly unknown[] | []>(
  values: Values,
  options?: PlacedOptions,
): Promise<{ -readonly [Index in keyof Values]: PromiseSettledResult<Awaited<Values[Index]>> }>;
export function trackAllSettled<Value>(
  values: Iterable<Value>,
  options?: PlacedOptions,
): Promise<PromiseSettledResult<Awaited<Value>>[]>;
export function trackAllSettled(values: unknown, options?: PlacedOptions): Promise<unknown> {
  const [source, own] = place('trackAllSettled', options, PLACED_RULES);
  return allSettled(source, values, own);
}

/** The results in the order they arrive in. A rejection is thrown in its turn. */
export function trackCompleted<Value>(
  values: Iterable<Value>,
  options?: PlacedOptions,
): AsyncIterableIterator<Awaited<Value>> {
  const [source, own] = place('trackCompleted', options, PLACED_RULES);
  return completed(source, values, own) as AsyncIterableIterator<Awaited<Value>>;
}

/** Maps items with several tasks at once. The results are in the order of the items. */
export function trackMap<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  mapper: Mapper<Awaited<Item>, Result>,
  options?: MapOptions<Awaited<Item>>,
): Promise<Result[]> {
  const [source, own] = place<MapOptions<Awaited<Item>>>('trackMap', options, MAP_RULES);
  return map(source, items, mapper, own);
}

/** Shows a spinner until the promise settles. */
export function trackPromise<Result>(promise: PromiseLike<Result>, options?: PlacedOptions): Promise<Result> {
  const [source, own] = place('trackPromise', options, PLACED_RULES);
  return spin(source, promise, own);
}

/** A stage for `stream.pipeline` that counts what passes through it. */
export function trackStream(options?: StreamOptions): Counted<Transform> {
  if (options && 'pipe' in Object(options)) {
    throw new TypeError(
      'footlights: trackStream() takes options. Put it after the stream: pipeline(from, trackStream(), to).',
    );
  }
  return nodeStream(...place('trackStream', options, STREAM_RULES));
}

/** A Web stream with the same chunks, counted as they are read. */
export function trackWebStream<Chunk>(
  stream: ReadableStream<Chunk>,
  options?: StreamOptions,
): Counted<ReadableStream<Chunk>> {
  const [source, own] = place('trackWebStream', options, STREAM_RULES);
  return webStream(source, stream, own);
}

/** A response whose body is counted as it is read. The total is its Content-Length, unless the body is encoded. */
export function trackResponse(original: Response, options?: PlacedOptions): Counted<Response> {
  const [source, own] = place('trackResponse', options, PLACED_RULES);
  return response(source, original, own);
}
