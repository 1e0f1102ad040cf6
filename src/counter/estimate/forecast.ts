import { History } from './history.js';
import { PaceChange } from './pace-change.js';
import { Rhythm } from './rhythm.js';

/** The time left goes by the mean of the rates over these shares of the time at the present pace. */
const WINDOW_SHARES = [1, 1 / 2, 1 / 4, 1 / 8];
/** Each covers at least this many usual waits, which are items, clusters or bursts. */
const WINDOW_WAITS = 16;
/** The rate that is shown looks back this far, and over at least this many usual waits. */
const RECENT_MS = 10_000;
const RECENT_WAITS = 10;
/** Over fewer usual waits, a slope depends too much on where they fall. */
const SLOPE_WAITS = 6;
/** A wait of up to this many usual ones does not lower the rate that is shown. */
const PATIENCE = 2;
/** Waiting for the next sample takes the time left down to this share at most. */
const LEAST_SHARE = 1 / 8;
/** The samples after a long first wait may be one burst, until they span half that wait or are this many and long. */
const ENOUGH_SAMPLES = 32;
const ENOUGH_MS = 500;

/** What the samples after a counter's first say of the work to come. Rates are per millisecond. */
export class Forecast {
  readonly #history = new History();
  readonly #rhythm: Rhythm;
  readonly #change = new PaceChange(this.#history);
  readonly #firstWaitMs: number;
  readonly #firstStep: number;
  #lastStep = 0;
  #samples = 0;

  constructor(firstWaitMs: number, firstStep: number) {
    this.#rhythm = new Rhythm(this.#history, firstWaitMs);
    this.#firstWaitMs = firstWaitMs;
    this.#firstStep = firstStep;
  }

  get isReady(): boolean {
    const { ms } = this.#history;
    return ms > 0 && (ms >= this.#firstWaitMs / 2 || (this.#samples >= ENOUGH_SAMPLES && ms >= ENOUGH_MS));
  }

  add(waitMs: number, step: number): void {
    const rhythm = this.#rhythm;
    if (this.#samples < ENOUGH_SAMPLES) this.#samples++;
    rhythm.add(waitMs, step, this.#averageRate);
    this.#lastStep = step;
    const blockMs = this.#change.add(waitMs, step, rhythm.usualWaitMs);
    if (blockMs !== undefined) rhythm.limit(blockMs);
  }

  shortenLastWait(byMs: number): void {
    this.#rhythm.shortenLastWait(byMs);
  }

  /** `idleMs` is the time since the last sample. A stall spreads the window's work over a longer time. */
  recentRate(idleMs: number): number {
    const windowMs = this.#widen(RECENT_MS, RECENT_WAITS);
    const stallMs = Math.max(0, idleMs - PATIENCE * this.#rhythm.usualWaitMs);
    return (this.#rateOver(windowMs) * windowMs) / (windowMs + stallMs);
  }

  /** Counts down through a usual wait. After that, a stall is expected to last as long again. */
  timeFor(work: number, idleMs: number): number {
    const { usualWaitMs, servedMs } = this.#rhythm;
    let rateSum = 0;
    for (const share of WINDOW_SHARES) rateSum += this.#rateOver(this.#widen(this.#ageMs * share, WINDOW_WAITS));
    const workMs = (work * WINDOW_SHARES.length) / rateSum;
    const leftMs = Math.max(workMs * LEAST_SHARE, workMs - Math.min(servedMs + idleMs, usualWaitMs));
    return leftMs + Math.max(0, idleMs - usualWaitMs);
  }

  get #ageMs(): number {
    return this.#history.ms - this.#change.since.ms;
  }

  /** The plain average at the present pace. */
  get #averageRate(): number {
    const { since } = this.#change;
    if (since.ms > 0) return this.#history.rateSince(since);
    // The first sample took one usual wait, and any more was set-up. Time served belongs to work that is yet to count.
    const { usualWaitMs, servedMs } = this.#rhythm;
    return this.#history.rateSince({ ms: servedMs - usualWaitMs, work: -Math.min(this.#firstStep, this.#lastStep) });
  }

  #rateOver(windowMs: number): number {
    return this.#ageMs < SLOPE_WAITS * this.#rhythm.usualWaitMs ? this.#averageRate : this.#history.slope(windowMs);
  }

  /** Makes a window cover so many usual waits, as far as the present pace goes back. */
  #widen(windowMs: number, waits: number): number {
    return Math.min(this.#ageMs, Math.max(windowMs, waits * this.#rhythm.usualWaitMs));
  }
}
