import type { ModelOptions } from './model-types.js';
import {
  averageRateOf,
  percentageOf,
  remainingMsOf,
  type SegmentSnapshot,
  type Snapshot,
  type Verdict,
} from './snapshot.js';
import type { Timing } from './timing.js';

/** What a snapshot is taken of. */
interface Source
  extends Pick<Snapshot, 'id' | 'desc' | 'count' | 'total' | 'state' | 'stateDetail' | 'reason' | 'postfix'> {
  readonly options: ModelOptions;
  readonly parent: { readonly id: number } | undefined;
  readonly segments: ReadonlyMap<string, number> | undefined;
  readonly timing: Timing;
  readonly verdict: Verdict | undefined;
  readonly waitingItems: Snapshot['items'];
}

const NO_SEGMENTS = Object.freeze({});

function segmentsOf({ segments, total }: Source, workedMs: number, min: number): Record<string, SegmentSnapshot> {
  if (!segments) return NO_SEGMENTS;
  const span = total === null ? null : total - min;
  return Object.fromEntries(
    Array.from(segments, ([name, count]) => [
      name,
      { count, percentage: span === 0 ? 0 : percentageOf(count, span, 0), rate: averageRateOf(count, workedMs) },
    ]),
  );
}

/** The model's count must have been sampled. */
export function takeSnapshot(model: Source, now: number): Snapshot {
  const { count, total, options, timing } = model;
  const { initial, pace } = timing;
  const min = options.min ?? 0;
  const elapsedMs = timing.elapsedMs(now);
  const workedMs = elapsedMs - timing.stoppedMs;
  const averageRate = averageRateOf(count - initial, workedMs);
  const recentRate = pace?.read(workedMs);
  const rate = recentRate === undefined ? averageRate : recentRate;
  const snapshot: { -readonly [Key in keyof Snapshot]: Snapshot[Key] } = {
    id: model.id,
    parentId: model.parent?.id ?? null,
    desc: model.desc,
    unit: options.unit ?? 'it',
    count,
    total,
    initial,
    min,
    percentage: percentageOf(count, total, min),
    elapsedMs,
    rate,
    averageRate,
    remainingMs:
      pace?.timeFor && total !== null && count < total
        ? pace.timeFor(total - count, workedMs)
        : remainingMsOf(count, total, rate),
    state: model.state,
    stateDetail: model.stateDetail,
    reason: model.reason,
    isStep: options.isStep ?? false,
    leave: options.leave ?? null,
    delayMs: options.delayMs ?? 0,
    postfix: model.postfix,
    segments: segmentsOf(model, workedMs, min),
  };
  if (options.unitScale !== undefined) snapshot.unitScale = options.unitScale;
  if (options.unitDivisor !== undefined) snapshot.unitDivisor = options.unitDivisor;
  if (options.endedPath?.length) snapshot.endedPath = options.endedPath;
  if (model.waitingItems) snapshot.items = model.waitingItems;
  return model.verdict ? Object.assign(snapshot, model.verdict) : snapshot;
}
