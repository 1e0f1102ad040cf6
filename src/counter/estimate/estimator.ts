import { Forecast } from './forecast.js';

/** One sample may be mostly set-up. But if it is this share of the job, a second would come too late to be of use. */
const TELLING_SHARE = 1 / 4;

/** To keep fast loops cheap, a step this soon, of under this share of the work so far, goes with the next one. */
const SHORT_MS = 1;
const SMALL_SHARE = 1 / 1024;

/** Rounding errors would turn a steady 1 a second into 0.999..., which shows as s/it. */
const tidy = (value: number): number | null => (Number.isFinite(value) ? Number(value.toPrecision(12)) : null);

/**
 * The rate and the time left of a counter without `smoothing`. It turns counts into steps forward and the waits
 * before them. Reading changes nothing.
 */
export class Estimator {
  #count: number;
  /** Ahead of `#count` while a small step waits. */
  #seenCount: number;
  /** When the count last went up. */
  #movedMs = 0;
  #firstStep = 0;
  #smallStep = 0;
  /** Made at the second sample, since many counters have only one. */
  #forecast: Forecast | undefined;

  constructor(count: number) {
    this.#count = count;
    this.#seenCount = count;
  }

  observe(count: number, elapsedMs: number): void {
    if (count === this.#seenCount) return;
    this.#seenCount = count;
    const step = count - this.#count;
    if (step > 0 && step < this.#smallStep && elapsedMs - this.#movedMs < SHORT_MS) return;
    this.#count = count;
    // A rewind leaves more to do, at the same speed.
    if (step <= 0) return;
    this.#smallStep += step * SMALL_SHARE;
    const waitMs = Math.max(0, elapsedMs - this.#movedMs);
    if (this.#firstStep === 0) this.#firstStep = step;
    else {
      this.#forecast ??= new Forecast(this.#movedMs, this.#firstStep);
      this.#forecast.add(waitMs, step);
    }
    this.#movedMs = elapsedMs;
  }

  discount(stoppedMs: number, elapsedMs: number): void {
    if (this.#movedMs <= elapsedMs) return;
    this.#movedMs = Math.max(0, this.#movedMs - stoppedMs);
    this.#forecast?.shortenLastWait(stoppedMs);
  }

  read(elapsedMs: number): number | null | undefined {
    if (this.#forecast === undefined) return undefined;
    return this.#forecast.isReady ? tidy(1000 * this.#forecast.recentRate(this.#idleMs(elapsedMs))) : null;
  }

  timeFor(work: number, elapsedMs: number): number | null {
    if (this.#forecast === undefined) {
      const isTelling = this.#firstStep >= (this.#firstStep + work) * TELLING_SHARE && elapsedMs > 0;
      return isTelling ? (work * elapsedMs) / this.#firstStep : null;
    }
    return this.#forecast.isReady ? tidy(this.#forecast.timeFor(work, this.#idleMs(elapsedMs))) : null;
  }

  #idleMs(elapsedMs: number): number {
    return Math.max(0, elapsedMs - this.#movedMs);
  }
}
