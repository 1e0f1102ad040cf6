// The top-level functions. Each shows its counter under its `parent`, the current step, or else `getManager()`.
import type { Transform } from 'node:stream';
import type { CounterHandle } from './api/counter-handle.js';
import { planRange, UnopenedRange, unusedRange } from './api/loops/range-loop.js';
import { stepOptionsOf } from './api/options.js';
import { currentCounter, currentScope, TRACK_IN_SCOPE } from './api/steps/context.js';
import { isCounter } from './api/steps/step.js';
import type {
  AsyncTracked,
  Counter,
  CounterSource,
  StepCounter,
  StepResult,
  Tracked,
  TrackOptions,
} from './api/types.js';
import type { Amount } from './counter/snapshot.js';
import { getManager } from './manager/shared-manager.js';
import { checkOptions, isRecord, type Rules } from './support/checks.js';
import { MAP_RULES, type MapOptions, type Mapper, map, type SettleOptions } from './track/map.js';
import { PLACED_RULES, PLACED_TRACK_RULES, type PlacedOptions } from './track/parent-option.js';
import { all, allSettled, completed, spin } from './track/promises.js';
import { type RunOptions, runCommand, runRules } from './track/run.js';
import { type Counted, nodeStream, response, STREAM_RULES, type StreamOptions, webStream } from './track/streams.js';

function place<Options extends PlacedOptions>(
  owner: string,
  given: Options | undefined,
  rules: Rules<Options>,
): [CounterSource, Omit<Options, 'parent'>] {
  const { parent, ...options } = checkOptions(owner, given, rules);
  return [parent ?? currentCounter() ?? getManager(), options];
}

/** Shows a row while `work` runs, and returns its result. A throw or rejection fails the row and passes through. */
export function step<Result>(
  what: string | PlacedOptions | Counter,
  work: (step: StepCounter) => Result,
): StepResult<Result>;
export function step<Result>(
  what: string | PlacedOptions | Counter,
  work: (step: Counter) => Result,
): StepResult<Result>;
export function step<Result>(
  what: string | PlacedOptions | Counter,
  given: (step: StepCounter) => Result,
): StepResult<Result> {
  const work = given as (step: Counter) => Result;
  if (isCounter(what)) return what.step(what, work);
  const [source, own] = place('step', stepOptionsOf(what, PLACED_RULES), PLACED_RULES);
  return source.step(own, work);
}

/** A step around a command, with its output as the tail and its descendants' rows beneath. Any status but 0 rejects. */
export function run(command: string, options?: RunOptions): Promise<void>;
export function run(command: string, args?: readonly string[], options?: RunOptions): Promise<void>;
export function run(command: string, second?: readonly string[] | RunOptions, third?: RunOptions): Promise<void> {
  const [args, options] = isRecord(second) && third === undefined ? [[], second] : [second ?? [], third];
  const [source, own] = place('run', options as RunOptions | undefined, runRules());
  return runCommand(source, command, args as readonly string[], own);
}

/** Shows the progress of a loop: `for (const x of track(items))`. */
export function track<Item>(items: Iterable<Item>, options?: TrackOptions<Item> & PlacedOptions): Tracked<Item>;
export function track<Item>(
  items: AsyncIterable<Item>,
  options?: TrackOptions<Item> & PlacedOptions,
): AsyncTracked<Item>;
export function track(items: unknown, given?: unknown): Tracked<unknown> | AsyncTracked<unknown> {
  const { parent = unusedRange(items)?.parent, ...options } = checkOptions('track', given, PLACED_TRACK_RULES);
  const scope = parent ? undefined : currentScope();
  const source: CounterSource & Partial<Pick<CounterHandle, typeof TRACK_IN_SCOPE>> =
    parent ?? scope?.counter ?? getManager();
  return (scope && source[TRACK_IN_SCOPE]?.(items, options, scope)) ?? source.track(items as Iterable<never>, options);
}

// An untyped bound takes the first overload that fits, and `ReturnType` the last, so both of those give numbers.
/** A tracked loop over numbers, from `start` up to but without `stop`. */
export function range(stop: number, options?: PlacedOptions): Tracked<number>;
export function range(start: number, stop: number, options?: PlacedOptions): Tracked<number>;
export function range(start: number, stop: number, step: number, options?: PlacedOptions): Tracked<number>;
/** With a BigInt among its bounds, the items are BigInts. */
export function range(stop: bigint, options?: PlacedOptions): Tracked<bigint>;
export function range(start: Amount, stop: bigint, options?: PlacedOptions): Tracked<bigint>;
export function range(start: Amount, stop: bigint, step: Amount, options?: PlacedOptions): Tracked<bigint>;
export function range(start: number, stop: number, step: number, options?: PlacedOptions): Tracked<number>;
export function range(...args: unknown[]): Tracked<Amount> {
  while (args.length > 1 && args.at(-1) === undefined) args.pop();
  const given = args.length > 3 || (args.length > 1 && typeof args.at(-1) === 'object') ? args.pop() : undefined;
  const [start, stop, step = 1] = (args.length > 1 ? args : [0, args[0]]) as [Amount, Amount, Amount?];
  const { parent, ...options } = checkOptions('range', given, PLACED_RULES);
  return new UnopenedRange({ ...planRange(start, stop, step, options), parent }, track);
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
  options?: MapOptions<Awaited<Item>> & {
    /** False, the default, rejects at the first failure. */
    settle?: false;
  },
): Promise<Result[]>;
/** With `settle` it carries on after a failure, and the results are as those of `Promise.allSettled`. */
export function trackMap<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  mapper: Mapper<Awaited<Item>, Result>,
  options: MapOptions<Awaited<Item>> & {
    /** Carries on after a failure, and gives results as `Promise.allSettled` does. */
    settle: true;
  },
): Promise<PromiseSettledResult<Result>[]>;
export function trackMap<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  mapper: Mapper<Awaited<Item>, Result>,
  options?: MapOptions<Awaited<Item>> & {
    /** True carries on after a failure, and gives results as `Promise.allSettled` does. */
    settle?: boolean;
  },
): Promise<(Result | PromiseSettledResult<Result>)[]>;
export function trackMap<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  mapper: Mapper<Awaited<Item>, Result>,
  options?: SettleOptions<Awaited<Item>>,
): Promise<unknown[]> {
  const parent = options?.parent ?? unusedRange(items)?.parent;
  const [source, own] = place<SettleOptions<Awaited<Item>>>('trackMap', options, MAP_RULES);
  return map(parent ?? source, items, mapper, own);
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
