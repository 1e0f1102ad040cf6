// What a row has come to. Every output takes its mark from here.
import type { Snapshot } from '../counter/snapshot.js';

/** `short` ended before its total, or was stopped or cancelled. */
export type Outcome = 'running' | 'paused' | 'pending' | 'done' | 'warned' | 'skipped' | 'short' | 'failed';

export const isOpen = ({ state }: Pick<Snapshot, 'state'>): boolean => state === 'running' || state === 'paused';

/** True for work that failed, or that was stopped while it ran. */
export const hasFailed = ({ state, stateDetail, isCancelled }: Snapshot): boolean =>
  state === 'failed' ? !isCancelled : state === 'stopped' && stateDetail !== 'pending';

/** Adding 0.1 ten times gives 0.9999999999999999, which is complete. */
export const isComplete = ({ count, total }: Pick<Snapshot, 'count' | 'total'>): boolean =>
  total !== null && (count >= total || (!Number.isInteger(count) && total - count < Math.abs(total) * 1e-9));

/** True when it is done, but not by `succeed()`, `warn()` or `skip()`, which are the program's own word on it. */
const wasMerelyClosed = ({ state, stateDetail, reason }: Snapshot): boolean =>
  state === 'done' && reason === null && (!stateDetail || stateDetail === 'short');

export const endedWithFailures = (snapshot: Snapshot): boolean =>
  Boolean(snapshot.failuresInside) && wasMerelyClosed(snapshot);

export function outcomeOf(snapshot: Snapshot): Outcome {
  const { state, stateDetail, total, isCancelled } = snapshot;
  if (stateDetail === 'pending' || stateDetail === 'short') return stateDetail;
  if (state === 'stopped' || isCancelled) return 'short';
  if (wasMerelyClosed(snapshot) && total !== null && !isComplete(snapshot)) return 'short';
  return endedWithFailures(snapshot) ? 'warned' : (stateDetail ?? state);
}

/** Whether a finished row stays, going by itself alone: top-level rows, failures and warnings do. */
export function staysByItself(
  { state, stateDetail }: Pick<Snapshot, 'state' | 'stateDetail'>,
  leave: boolean | null | undefined,
  isTopLevel: boolean,
): boolean {
  return leave ?? (isTopLevel || state === 'failed' || stateDetail === 'warned');
}
