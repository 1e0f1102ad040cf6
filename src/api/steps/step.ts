import type { CounterModel } from '../../counter/counter-model.js';
import { presets } from '../../format/style/presets.js';
import { isRecord, refuse } from '../../support/checks.js';
import { annotate } from '../annotate.js';
import type { RowOptions } from '../counter-sink.js';
import type { OpenCounter } from '../lifecycle.js';
import { COUNTER_RULES, stepOptionsOf } from '../options.js';
import { isCancellation, reasonOf } from '../thrown.js';
import type { Counter } from '../types.js';
import { runInScope } from './context.js';
import { followGenerator, isGenerator } from './generator.js';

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

/** Runs `work` with `current` as the current counter, and closes `counter` as the work ends. */
export function runToEnd(counter: Counter, work: () => unknown, current: Counter): unknown {
  return runInScope(current, work, (failure) => (failure ? counter.fail(failure.error) : counter.close()));
}

/** A step whose parent ended first has been marked as stopped. If it then fails for a cause of its own, that gets a row. */
function showLateFailure(
  open: OpenCounter,
  stopped: CounterModel<RowOptions>,
  error: unknown,
  elapsedMs: number,
): void {
  for (let outer = stopped.parent; outer?.isClosed; outer = outer.parent) {
    if (outer.account.isCancelled || outer.reason === reasonOf(error)) return;
  }
  if (isCancellation(error)) return;
  // The delay keeps it from saying that it has begun.
  const { model, counter } = open({ ...stopped.options, report: undefined, delayMs: 1 }, stopped.parent);
  model.timing.stopwatch.set(elapsedMs, model.clock());
  model.set(stopped.count);
  counter.fail(error);
}

/** `step()` of a manager, a connection or a counter. */
export function runStep(
  open: OpenCounter,
  parent: CounterModel<RowOptions> | undefined,
  what: unknown,
  work: unknown,
): unknown {
  checkWork(work);
  const { model, counter } = isCounter(what)
    ? { model: undefined, counter: what }
    : open({ ...stepOptionsOf(what, COUNTER_RULES), isStep: true }, parent);
  annotate(counter, { awaits: 'promise' }).start();
  const startedAt = model?.clock() ?? 0;
  let isFollowed = false;
  const run = (): unknown => {
    const result = work(counter);
    isFollowed = isGenerator(result);
    if (isFollowed) followGenerator(result as Generator, counter);
    return result;
  };
  return runInScope(counter, run, (failure) => {
    if (failure && model?.state === 'stopped') showLateFailure(open, model, failure.error, model.clock() - startedAt);
    else if (failure) counter.fail(failure.error);
    else if (!isFollowed) counter.close();
  });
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
