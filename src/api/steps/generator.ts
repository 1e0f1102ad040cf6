import { isThenable } from '../../support/checks.js';
import { annotate } from '../annotate.js';
import { propertyOf } from '../thrown.js';
import type { Counter } from '../types.js';
import { runInScope } from './context.js';

export const isGenerator = (value: unknown): value is Generator =>
  typeof propertyOf(value, 'next') === 'function' && /Generator]$/.test(Object.prototype.toString.call(value));

/** A generator's work is done as its items are asked for. So each request runs in the step, and the last one ends it. */
export function followGenerator(generator: Generator, counter: Counter): void {
  for (const name of ['next', 'return', 'throw'] as const) {
    const method = generator[name];
    const closeIfDone = (result: unknown): unknown => {
      if ((result as IteratorResult<unknown>).done) annotate(counter, { isLeftEarly: name === 'return' }).close();
      return result;
    };
    const value = (argument: unknown): unknown => {
      const request = (): unknown => method.call(generator, argument);
      const result = runInScope(counter, request, (failure) => failure && counter.fail(failure.error));
      return isThenable(result) ? result.then(closeIfDone) : closeIfDone(result);
    };
    Reflect.defineProperty(generator, name, { value, writable: true, configurable: true });
  }
}
