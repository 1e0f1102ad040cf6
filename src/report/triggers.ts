import type { CounterModel } from '../counter/counter-model.js';
import { percentageOf } from '../counter/snapshot.js';
import type { ReportOptions, ReportReason } from './types.js';

const THINNING_FACTOR = 4;
const THINNED_GAP_MS = 2000;
/** 0.3 / 0.1 is 2.9999999999999996, and must count as three steps. */
const ROUNDING = 1e-9;

const stepsOf = (value: number, size: number): number => Math.floor(value / size + ROUNDING);

/** Decides which updates of one counter are reported, and why. */
export class Triggers {
  readonly #options: ReportOptions;
  readonly #model: CounterModel;
  readonly #hasNone: boolean;
  readonly #startCount: number;
  #previousCount: number;
  #isFirst = true;
  #timedAtMs = 0;
  #reportedAtMs = 0;
  #thinAt = 1;
  #thinnedAtMs = 0;

  constructor(options: ReportOptions, model: CounterModel) {
    const { to: _to, format: _format, wallTime: _wallTime, ...triggers } = options;
    this.#options = options;
    this.#model = model;
    this.#hasNone = Object.values(triggers).every((value) => value === undefined || value === false);
    this.#startCount = model.count;
    this.#previousCount = model.count;
  }

  /** The reasons to report the update just made, or undefined when there are none. */
  fired(elapsedMs: number, idleMs: number): ReportReason[] | undefined {
    const options = this.#options;
    const { count, total } = this.#model;
    const before = this.#previousCount;
    const reasons: ReportReason[] = [];
    if (options.first && this.#isFirst) reasons.push('first');
    const { everyItems, everyPercent, everyMs, sinceReportMs } = options;
    if (this.#hasNone || (everyItems && stepsOf(count, everyItems) > stepsOf(before, everyItems)))
      reasons.push('items');
    if (everyPercent && this.#percentSteps(count, everyPercent) > this.#percentSteps(before, everyPercent)) {
      reasons.push('percent');
    }
    if (everyMs !== undefined && elapsedMs - this.#timedAtMs >= everyMs) {
      this.#timedAtMs = elapsedMs;
      reasons.push('time');
    }
    if (options.idleMs !== undefined && idleMs >= options.idleMs) reasons.push('idle');
    if (sinceReportMs !== undefined && elapsedMs - this.#reportedAtMs >= sinceReportMs) reasons.push('sinceReport');
    if (options.thinning && this.#thins(count - this.#startCount, elapsedMs)) reasons.push('thinning');
    if ((options.last ?? options.thinning) && total !== null && before < total && count >= total) reasons.push('last');
    this.#isFirst = false;
    this.#previousCount = count;
    if (reasons.length === 0) return undefined;
    this.#reportedAtMs = elapsedMs;
    return reasons;
  }

  #percentSteps(count: number, size: number): number {
    return stepsOf(percentageOf(count, this.#model.total, this.#model.options.min ?? 0) ?? 0, size);
  }

  #thins(progress: number, elapsedMs: number): boolean {
    if (progress < this.#thinAt && elapsedMs - this.#thinnedAtMs < THINNED_GAP_MS) return false;
    this.#thinAt = Math.max(1, progress * THINNING_FACTOR);
    this.#thinnedAtMs = elapsedMs;
    return true;
  }
}
