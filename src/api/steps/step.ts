import type { CounterModel } from '../../counter/counter-model.js';
import { presets } from '../../format/style/presets.js';
import { isRecord, refuse } from '../../support/checks.js';
import type { RowOptions } from '../counter-sink.js';
import type { OpenCounter } from '../lifecycle.js';
import { COUNTER_RULES, stepOptionsOf } from '../options.js';
import type { Counter } from '../types.js';
import { runInScope } from './context.js';

/** The default format of `trackPromise` outside a step. */
export const SPINNER_ROW = '{spinner} {desc} [{elapsed}{postfix}]';

/** Judged by its methods, since it may be of another copy of the package. */
export function isCounter(value: unknown): value is Counter {
  return isRecord(value) && typeof value.update === 'function' && typeof value.fail === 'function';
}

function checkWork(work: unknown): asserts work is (counter: Counter) => unknown {
  if (typeof work === 'function') return;
  refuse(
    'what step() runs',
    work instanceof Promise ? 'a function (for a promise, use trackPromise)' : 'a function',
    work,
  );
}

/** Runs `work` with `counter` as the current one, and closes that as the work ends. */
export function runToEnd(counter: Counter, work: () => unknown, current: Counter = counter): unknown {
  return runInScope(current, work, (failure) => (failure ? counter.fail(failure.error) : counter.close()));
}

/** `step()` of a manager, a connection or a counter. */
export function runStep(
  open: OpenCounter,
  parent: CounterModel<RowOptions> | undefined,
  what: unknown,
  work: unknown,
): unknown {
  checkWork(work);
  const counter = isCounter(what)
    ? what
    : open({ ...stepOptionsOf(what, COUNTER_RULES), isStep: true }, parent).counter;
  counter.start();
  return runToEnd(counter, () => work(counter));
}

/** Gives a row the defaults of a step, or of a row inside one. It is done where rows are shown, as that knows the parent. */
export function applyStepDefaults({ options, parent }: CounterModel<RowOptions>): void {
  if (parent?.options.isStep || parent?.options.isInStep) options.isInStep = true;
  if (!options.isStep && !options.isInStep) return;
  if (options.format === undefined || options.format === SPINNER_ROW) options.format = presets.modern;
  if (options.isStep && parent?.options.isStep && (parent.options.leave ?? parent.parent === undefined)) {
    options.leave ??= true;
  }
}
