import { isBrowser } from './runtime.js';

/** A value that follows the calls and awaits of the function it was given for. */
export interface AsyncStorage<Value> {
  getStore(): Value | undefined;
  run<Result>(value: Value, work: () => Result): Result;
  /** Ends the storage's cost to promises, until the next `run`. */
  disable?(): void;
}

/** A browser cannot follow an await, so there the value lasts until the first one. */
function createCallStorage<Value>(): AsyncStorage<Value> {
  let current: Value | undefined;
  return {
    getStore: () => current,
    run(value, work) {
      const outer = current;
      current = value;
      try {
        return work();
      } finally {
        current = outer;
      }
    },
  };
}

export function createAsyncStorage<Value>(): AsyncStorage<Value> {
  if (isBrowser) return createCallStorage();
  return new (process.getBuiltinModule('node:async_hooks').AsyncLocalStorage)<Value>();
}
