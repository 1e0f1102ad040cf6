import type { CounterModel } from '../../counter/counter-model.js';
import { presets } from '../../format/style/presets.js';
import { isRecord, refuse } from '../../support/checks.js';
import { annotate } from '../annotate.js';
import type { RowOptions } from '../counter-sink.js';
import type { OpenCounter } from '../lifecycle.js';
import { COUNTER_RULES, stepOptionsOf } from '../options.js';
import type { Counter } from '../types.js';
import { beginInScope, runInScope, type Scope } from './context.js';
import { followGenerator, isGenerator } from './generator.js';
import { showLateFailure } from './late-failure.js';

type Model = CounterModel<RowOptions>;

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

const isShown = ({ options }: Model): boolean => options.leave !== false && !options.disable;

/** True for a step that has returned, and shows a failure of its own or inside it. */
function hasFailedQuietly(model: Model, scope: Scope): boolean {
  const { state, stateDetail, reason, account } = model;
  if (!isShown(model)) return false;
  if (state === 'failed') return !account.isCancelled;
  return scope.failedQuietly !== undefined && state === 'done' && reason === null && stateDetail !== 'skipped';
}

/** `step()` of a manager, a connection or a counter. `given` is the model of `what`, if that is a counter of theirs. */
export function runStep(
  open: OpenCounter,
  parent: Model | undefined,
  what: unknown,
  work: unknown,
  given: Model | undefined,
): unknown {
  checkWork(work);
  const { model, counter } = isCounter(what)
    ? { model: given, counter: what }
    : open({ ...stepOptionsOf(what, COUNTER_RULES), isStep: true }, parent);
  annotate(counter, { awaits: 'promise' }).start();
  const startedAt = model?.clock() ?? 0;
  const outer = beginInScope();
  let isFollowed = false;
  const run = (): unknown => {
    const result = work(counter);
    isFollowed = isGenerator(result);
    if (isFollowed) followGenerator(result as Generator, counter);
    return result;
  };
  const fail = (error: unknown, { thrown }: Scope): void => {
    const isTold = thrown !== undefined && thrown.error === error;
    if (!model?.isClosed || model.state === 'failed') counter.fail(error);
    else if (!isTold) showLateFailure(open, model, error, model.clock() - startedAt);
    if (outer && (isTold || (model && isShown(model)))) outer.thrown = { error };
  };
  return runInScope(counter, run, (failure, scope) => {
    if (failure) fail(failure.error, scope);
    else if (!isFollowed) counter.close();
    if (!failure && outer && model && hasFailedQuietly(model, scope)) outer.failedQuietly = model.desc;
  });
}

/** Gives a row the defaults of a step, or of a row inside one. It is done where rows are shown, as that knows the parent. */
export function applyStepDefaults({ options, parent }: Model): void {
  if (parent?.options.isStep || parent?.options.isInStep) options.isInStep = true;
  if (!options.isStep && !options.isInStep) return;
  if (options.format === undefined || options.format === SPINNER_ROW) options.format = presets.modern;
  if (options.isStep && parent?.options.isStep && (parent.options.leave ?? parent.parent === undefined)) {
    options.leave ??= true;
  }
}
