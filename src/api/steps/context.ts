// Which step or task the running code is inside. All copies of the package share this, so no name here can change.
import { type AsyncStorage, createAsyncStorage } from '../../support/async-storage.js';
import { isThenable } from '../../support/checks.js';
import type { Counter } from '../types.js';

const CONTEXT_KEY: unique symbol = Symbol.for('footlights.context.v1');

/** The method of a counter that the top-level `track()` calls in its scope, where loops nest in each other too. */
export const TRACK_IN_SCOPE: unique symbol = Symbol.for('footlights.track-in-scope.v1');

/** One run of a step's function, or one task of a map. */
export interface Scope {
  /** Undefined once the run is over. Timers that it started still carry the scope, and then belong to `outer`. */
  counter: Counter | undefined;
  readonly outer: Scope | undefined;
  /** What a step in it last threw, and has shown. */
  thrown?: { readonly error: unknown };
  /** The label of a step or map in it that failed and did not throw, until another is begun, which may be a retry. */
  failedQuietly?: string | undefined;
}

interface Context {
  readonly storage: AsyncStorage<Scope>;
  holds: number;
}

const holder = globalThis as { [CONTEXT_KEY]?: Context };

function getContext(): Context {
  if (!holder[CONTEXT_KEY]) {
    Object.defineProperty(holder, CONTEXT_KEY, { value: { storage: createAsyncStorage(), holds: 0 } });
  }
  return holder[CONTEXT_KEY] as Context;
}

export function currentScope(): Scope | undefined {
  let scope = holder[CONTEXT_KEY]?.storage.getStore();
  while (scope && scope.counter === undefined) scope = scope.outer;
  return scope;
}

/** The counter of the step or `trackMap` task that the calling code runs in, if there is one. */
export function currentCounter(): Counter | undefined {
  return currentScope()?.counter;
}

/** For a step or a map that begins: the scope to tell of its failure. */
export function beginInScope(): Scope | undefined {
  const scope = currentScope();
  if (scope) scope.failedQuietly = undefined;
  return scope;
}

/** Keeps the storage on until the result is called. Before Node 24, it slows every promise while it is on. */
export function holdContext(): () => void {
  const context = getContext();
  context.holds++;
  return () => {
    if (--context.holds === 0) context.storage.disable?.();
  };
}

/** Runs `work` with `counter` as the current one, until it returns or its promise settles. `onEnd` follows that. */
export function runInScope(
  counter: Counter,
  work: () => unknown,
  onEnd: (failure: { error: unknown } | undefined, scope: Scope) => void,
): unknown {
  const scope: Scope = { counter, outer: currentScope() };
  const release = holdContext();
  const end = (failure?: { error: unknown }): void => {
    scope.counter = undefined;
    release();
    onEnd(failure, scope);
  };
  const pass = (result: unknown): unknown => {
    end();
    return result;
  };
  const rethrow = (error: unknown): never => {
    end({ error });
    throw error;
  };
  let outcome: { result: unknown } | Promise<unknown>;
  try {
    outcome = getContext().storage.run(scope, () => {
      const result = work();
      // A lazy thenable starts its work in `then`, which must be called inside the scope too.
      return isThenable(result) ? Promise.resolve(result) : { result };
    });
  } catch (error) {
    return rethrow(error);
  }
  return outcome instanceof Promise ? outcome.then(pass, rethrow) : pass(outcome.result);
}
