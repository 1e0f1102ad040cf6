import type { CounterModel } from '../counter/counter-model.js';
import { describe } from '../support/checks.js';
import { suggest } from '../support/nearest.js';
import { amountOf } from './amounts.js';
import type { RowOptions } from './counter-sink.js';
import type { Segment } from './types.js';

export function checkSegment(name: unknown, segments: ReadonlyMap<string, unknown> | undefined): void {
  if (segments?.has(name as string)) return;
  const hint = segments?.size ? suggest(String(name), segments.keys()) : ' Name it in the "segments" option.';
  throw new TypeError(`footlights: this counter has no segment ${describe(name)}.${hint}`);
}

/** Null is the part of the count that is in no segment. */
function checkHolds(model: CounterModel<RowOptions>, name: string | null, amount: number): void {
  let rest = model.count - (model.options.min ?? 0);
  for (const count of model.segments?.values() ?? []) rest -= count;
  const held = name === null ? rest : (model.segments?.get(name) ?? 0);
  if (amount - held <= amount * 1e-9) return;
  const where = name === null ? 'the count outside the segments' : `the segment ${describe(name)}`;
  throw new RangeError(`footlights: cannot move ${amount} from ${where}, which is ${held}.`);
}

export function segmentOf(model: CounterModel<RowOptions>, name: string): Segment {
  checkSegment(name, model.segments);
  return {
    update(given = 1) {
      const amount = amountOf('the amount of an update', given);
      model.addToSegment(name, amount);
      model.add(amount);
    },
  };
}

export function moveAmount(
  model: CounterModel<RowOptions>,
  from: string | null,
  to: string | null,
  given: unknown,
): void {
  for (const name of [from, to]) if (name !== null) checkSegment(name, model.segments);
  const amount = amountOf('the amount to move', given);
  model.pull?.();
  if (!model.isClosed) checkHolds(model, amount < 0 ? to : from, Math.abs(amount));
  if (from !== null) model.addToSegment(from, -amount);
  if (to !== null) model.addToSegment(to, amount);
  model.notify('segments');
}
