import type { CounterModel } from '../../counter/counter-model.js';
import type { RowOptions } from '../counter-sink.js';
import { endedPathOf, type OpenCounter } from '../lifecycle.js';
import { isCancellation, reasonOf } from '../thrown.js';

/** A step's function can outlast its row. If it then fails for a cause of its own, that gets a second row. */
export function showLateFailure(
  open: OpenCounter,
  ended: CounterModel<RowOptions>,
  error: unknown,
  elapsedMs: number,
): void {
  for (let outer = ended.parent; outer?.isClosed; outer = outer.parent) {
    if (outer.account.isCancelled || outer.reason === reasonOf(error)) return;
  }
  if (isCancellation(error)) return;
  const endedPath = endedPathOf(ended).slice(0, -1);
  // The delay keeps it from saying that it has begun.
  const options = { ...ended.options, report: undefined, pending: undefined, delayMs: 1, endedPath };
  const { model, counter } = open(options, ended.parent);
  model.timing.stopwatch.set(elapsedMs, model.clock());
  model.set(ended.count);
  counter.fail(error);
}
