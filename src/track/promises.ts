import { annotate } from '../api/annotate.js';
import { isIterable } from '../api/loops/track-items.js';
import { SPINNER_ROW } from '../api/steps/step.js';
import type { Counter, CounterOptions, CounterSource } from '../api/types.js';
import { refuse } from '../support/checks.js';
import { FailedItems } from './failed-items.js';

/** Closes the counter as the promise settles, and passes the outcome on. */
export async function closeWith<Result>(counter: Counter, promise: PromiseLike<Result>): Promise<Result> {
  try {
    return await promise;
  } catch (error) {
    counter.fail(error);
    throw error;
  } finally {
    counter.close();
  }
}

/** Keeps a rejection that comes before the promise is awaited from ending the process. */
export function hold<Value>(value: Value): Value {
  if (value instanceof Promise) value.catch(() => {});
  return value;
}

function start(source: CounterSource, values: unknown, options: CounterOptions): [Counter, Promise<unknown>[]] {
  if (!isIterable(values)) refuse('the promises', 'iterable', values);
  const promises = Array.from(values, (value) => hold(Promise.resolve(value)));
  return [annotate(source.counter({ total: promises.length, ...options }), { awaits: 'promise' }), promises];
}

export function all(source: CounterSource, values: unknown, options: CounterOptions): Promise<unknown[]> {
  const [counter, promises] = start(source, values, options);
  const count = (value: unknown): unknown => {
    counter.update();
    return value;
  };
  return closeWith(counter, Promise.all(promises.map((promise) => promise.then(count))));
}

export function allSettled(source: CounterSource, values: unknown, options: CounterOptions): Promise<unknown[]> {
  const [counter, promises] = start(source, values, options);
  const failed = new FailedItems(counter);
  return Promise.allSettled(promises.map((promise) => promise.finally(() => counter.update()))).then((results) => {
    for (const [index, result] of results.entries()) {
      if (result.status === 'rejected') failed.addRejection(result.reason, `index ${index}`);
    }
    failed.end(results.length);
    counter.close();
    return results;
  });
}

/** Every promise gets its handlers at once, so none is unhandled while the reader is busy or after it has left. */
export function completed(
  source: CounterSource,
  values: unknown,
  options: CounterOptions,
): AsyncIterableIterator<unknown> {
  const [counter, promises] = start(source, values, options);
  const settled: Promise<unknown>[] = [];
  let fulfilled = 0;
  let wake: (() => void) | undefined;
  for (const promise of promises) {
    const arrive = (): void => {
      settled.push(promise);
      wake?.();
    };
    promise.then(() => {
      counter.update();
      // Nothing is left to wait for, whether or not the results are read.
      if (++fulfilled === promises.length) annotate(counter, { awaits: undefined });
      arrive();
    }, arrive);
  }
  return (async function* inOrderOfArrival() {
    try {
      for (let index = 0; index < promises.length; index++) {
        if (index === settled.length) {
          await new Promise<void>((resolve) => {
            wake = resolve;
          });
        }
        yield settled[index];
      }
    } catch (error) {
      counter.fail(error);
      throw error;
    } finally {
      counter.close();
    }
  })();
}

export function spin<Result>(
  source: CounterSource,
  promise: PromiseLike<Result>,
  options: CounterOptions,
): Promise<Result> {
  if (typeof promise?.then !== 'function') refuse('what trackPromise() waits for', 'a promise', promise);
  return closeWith(annotate(source.counter({ format: SPINNER_ROW, ...options }), { awaits: 'promise' }), promise);
}
