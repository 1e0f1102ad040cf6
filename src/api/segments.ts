import type { CounterModel } from '../counter/counter-model.js';
import { describe } from '../support/checks.js';
import { suggest } from '../support/nearest.js';
import type { RowOptions } from './counter-sink.js';

export function checkSegment(name: unknown, segments: ReadonlyMap<string, unknown> | undefined): void {
  if (segments?.has(name as string)) return;
  const hint = segments?.size ? suggest(String(name), segments.keys()) : ' Name it in the "segments" option.';
  throw new TypeError(`footlights: this counter has no segment ${describe(name)}.${hint}`);
}

/** Null is the part of the count that is in no segment. */
export function checkHolds(model: CounterModel<RowOptions>, name: string | null, amount: number): void {
  let rest = model.count - (model.options.min ?? 0);
  for (const count of model.segments?.values() ?? []) rest -= count;
  const held = name === null ? rest : (model.segments?.get(name) ?? 0);
  if (amount - held <= amount * 1e-9) return;
  const where = name === null ? 'the count outside the segments' : `the segment ${describe(name)}`;
  throw new RangeError(`footlights: cannot move ${amount} from ${where}, which is ${held}.`);
}
