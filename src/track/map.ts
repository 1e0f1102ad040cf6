import { annotate } from '../api/annotate.js';
import { numbersOf, unusedRange } from '../api/loops/range-loop.js';
import { isAsyncIterable, isIterable, sizeOf } from '../api/loops/track-items.js';
import { holdContext, runInScope } from '../api/steps/context.js';
import { isCancellation, isTimeout, thrownOf } from '../api/thrown.js';
import type { Counter, CounterOptions, CounterSource } from '../api/types.js';
import type { Account } from '../counter/account.js';
import { builtins } from '../support/builtins.js';
import { aBoolean, aCount, aFunction, check, type Rules, refuse, rule } from '../support/checks.js';
import { isBrowser } from '../support/runtime.js';
import { FailedItems, labelOf } from './failed-items.js';
import { ItemQueue, type Taken } from './item-queue.js';
import { PLACED_RULES, type PlacedOptions } from './parent-option.js';
import { closeWith } from './promises.js';
import { SizeFollower } from './size-follower.js';

/** The options of `trackMap()`. The counter options are those of the map's own row. */
export interface MapOptions<Item> extends PlacedOptions {
  /** The most tasks that run at once. Default: no limit. */
  concurrency?: number;
  /** Rejects the map with the signal's reason, and starts no more tasks. */
  signal?: AbortSignal;
  /** Gives each task a row of its own, with these options. */
  child?: (item: Item, index: number) => CounterOptions;
}

/** `settle` changes the type of the result, so options typed as `MapOptions` are known to be without it. */
export type SettleOptions<Item> = MapOptions<Item> & { settle?: boolean };

/** The second argument of the function that `trackMap()` runs. */
export interface MapTask {
  /** The item's place in the input, from 0. */
  readonly index: number;
  /** Aborts when the caller's signal does, or when another task fails and the map does not `settle`. */
  readonly signal: AbortSignal;
  /** The task's own counter. It has a row only with the `child` option. */
  readonly counter: Counter;
  /** The map's counter, for rows that the task makes itself. */
  readonly parent: Counter;
}

export type Mapper<Item, Result> = (item: Item, task: MapTask) => Result | PromiseLike<Result>;

export const MAP_RULES: Rules<SettleOptions<never>> = {
  ...PLACED_RULES,
  concurrency: (value) => (value === Number.POSITIVE_INFINITY ? undefined : aCount(value)),
  signal: rule('an AbortSignal', (value) => typeof (value as AbortSignal | null)?.throwIfAborted === 'function'),
  child: aFunction,
  settle: aBoolean,
};

/** Takes an item only when a task can start on it. Without `settle`, the first failure rejects at once. */
export function map<Item, Result>(
  source: CounterSource,
  items: Iterable<Item> | AsyncIterable<Item>,
  mapper: Mapper<Awaited<Item>, Result>,
  {
    concurrency = Number.POSITIVE_INFINITY,
    signal,
    child,
    settle,
    ...options
  }: Omit<SettleOptions<Awaited<Item>>, 'parent'>,
): Promise<unknown[]> {
  if (!isIterable(items) && !isAsyncIterable(items)) refuse('the items', 'iterable or async iterable', items);
  check('the function to map with', mapper, aFunction);
  const plan = unusedRange(items);
  const queue = new ItemQueue(plan ? (numbersOf(plan) as Iterable<Item>) : items);
  const counter = source.counter({
    total: sizeOf(items),
    ...plan?.options,
    ...(options.sum && { total: null }),
    ...options,
  });
  const follower = plan || options.sum || 'total' in options ? undefined : new SizeFollower(counter, items);
  const failed = new FailedItems(annotate(counter, { awaits: 'promise', failures: 0 }));
  let rejections = 0;
  const { promise, stop, finish, taskSignal } = outcome<unknown[]>(signal, (error, account) => {
    clearFailedCount();
    annotate(counter, account).fail(error);
  });
  const results: unknown[] = [];
  let size = plan?.length ?? sizeOf(items);
  let started = 0;
  let running = 0;
  let onTaskEnd: (() => void) | undefined;
  const taskEnd = (): Promise<void> =>
    new Promise((resolve) => {
      onTaskEnd = resolve;
    });

  async function run(item: Taken<Awaited<Item>>, index: number): Promise<void> {
    running++;
    countItems();
    let row: CounterOptions | undefined;
    const label = (): string => row?.desc || labelOf(item.value, index);
    try {
      if ('reason' in item) throw item.reason;
      row = child?.(item.value, index);
      // An unknown total would make that of a sum unknown.
      const own = counter.counter(row ?? (options.sum ? { disable: true, total: 0 } : { disable: true }));
      annotate(own, { awaits: 'promise', failures: 0 });
      const task = async (): Promise<Result> =>
        mapper(item.value, { index, signal: taskSignal, counter: own, parent: counter });
      // Rows under a counter that has none would not show.
      const value = await runInScope(row ? own : counter, task, (failure, { failedQuietly }) => {
        if (failure) own.fail(failure.error);
        else failed.closeTask(own, label, failedQuietly);
      });
      results[index] = settle ? { status: 'fulfilled', value } : value;
    } catch (reason) {
      if (settle) noteRejection(index, reason, label());
      else stop(reason, { thrown: thrownOf(reason, label()) });
    }
    follower?.look();
    queue.holdNewItems();
    if (index in results && !options.sum) counter.update();
    running--;
    countItems();
    onTaskEnd?.();
  }

  function countItems(): void {
    const total = size === undefined || size === Infinity ? null : Math.max(size, started);
    if (options.sum) annotate(counter, { items: { count: started - running, running, total } });
  }

  function noteRejection(index: number, reason: unknown, label: string): void {
    results[index] = { status: 'rejected', reason };
    failed.addRejection(reason, label);
    if (isCancellation(reason)) return;
    // A postfix of the caller's own stays.
    if (counter.postfix === (rejections === 0 ? '' : `${rejections} failed`))
      counter.postfix = `${rejections + 1} failed`;
    rejections++;
  }

  function clearFailedCount(): void {
    if (counter.postfix === `${rejections} failed`) counter.postfix = '';
  }

  async function feed(): Promise<void> {
    if (taskSignal.aborted) return;
    countItems();
    for await (const item of queue) {
      if (taskSignal.aborted) return;
      follower?.look(started + 1);
      void run(item, started++);
      while (running >= concurrency && !taskSignal.aborted) await taskEnd();
      if (taskSignal.aborted) return;
    }
    follower?.end(started);
    size = started;
    countItems();
    while (running > 0) await taskEnd();
    clearFailedCount();
    failed.end(started);
    finish(results);
  }

  const release = holdContext();
  feed().catch(stop);
  return closeWith(counter, promise.finally(release));
}

interface Outcome<Value> {
  promise: Promise<Value>;
  taskSignal: AbortSignal;
  stop(error: unknown, account?: Account): void;
  finish(value: Value): void;
}

/** `onStop` comes before the tasks hear of it, so that the rows they have open end as stopped. */
function outcome<Value>(
  signal: AbortSignal | undefined,
  onStop: (error: unknown, account: Account) => void,
): Outcome<Value> {
  const controller = new AbortController();
  // Every running task may listen, and that is no leak.
  if (!isBrowser) builtins.events().setMaxListeners(0, controller.signal);
  const onAbort = (): void => stop(signal?.reason, { isCancelled: !isTimeout(signal?.reason) });
  let stop!: Outcome<Value>['stop'];
  let finish!: (value: Value) => void;
  const promise = new Promise<Value>((resolve, reject) => {
    finish = resolve;
    stop = (error, account = {}) => {
      reject(error);
      onStop(error, account);
      controller.abort(error);
    };
  }).finally(() => signal?.removeEventListener('abort', onAbort));
  if (signal?.aborted) onAbort();
  else signal?.addEventListener('abort', onAbort);
  return { promise, stop, finish, taskSignal: controller.signal };
}
