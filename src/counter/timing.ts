import { FinishTime } from './finish-time.js';
import { type Pace, paceFor } from './pace.js';
import { Stopwatch } from './stopwatch.js';
import { Stride } from './stride.js';

interface TimingOptions {
  readonly smoothing?: number;
  readonly isStep?: boolean;
}

/** How long a counter has taken and how fast it goes, from samples of its count. */
export class Timing {
  readonly stopwatch: Stopwatch;
  /** The count that it started from. */
  initial: number;
  /** The part of the elapsed time in which the process was stopped. Rates leave it out. */
  stoppedMs = 0;
  sampledAt = 0;
  sampledCount = 0;
  /** The elapsed time at which the count was last seen to move. */
  #movedAtMs = 0;
  // These are made when the count first moves.
  pace: Pace | undefined;
  #finish: FinishTime | undefined;
  #stride: Stride | undefined;
  readonly #options: TimingOptions;

  constructor(options: TimingOptions, initial: number, now: number) {
    this.#options = options;
    this.initial = initial;
    this.stopwatch = new Stopwatch(now);
  }

  /** True while the time stands still because the count has reached the total. */
  get isAtTotal(): boolean {
    return this.#finish !== undefined && this.#finish.atMs !== Number.POSITIVE_INFINITY;
  }

  elapsedMs(now: number): number {
    return Math.min(this.stopwatch.read(now), this.#finish?.atMs ?? Number.POSITIVE_INFINITY);
  }

  /** For how long the count has stood still. */
  stillMs(now: number): number {
    return this.stopwatch.read(now) - this.#movedAtMs;
  }

  sample(count: number, total: number | null, now: number): void {
    if (count !== this.sampledCount) this.#movedAtMs = this.stopwatch.read(now);
    this.sampledAt = now;
    this.sampledCount = count;
    if (this.#finish === undefined) {
      if (count === this.initial) return;
      this.#finish = new FinishTime(this.initial, total);
      this.pace = paceFor(this.#options.smoothing, this.initial);
    }
    const elapsedMs = this.stopwatch.read(now);
    // A step lasts until it is closed, whatever it has counted.
    if (!this.#options.isStep) this.#finish.observe(count, total, elapsedMs);
    this.pace?.observe(count, elapsedMs - this.stoppedMs);
  }

  /** How many updates may pass after the last sample, for a counter that no frame looks at. */
  nextStride(total: number | null): number {
    this.#stride ??= new Stride();
    return this.#stride.next(this.sampledCount, total, this.sampledAt);
  }

  /** The process has just been stopped for this long. */
  discountStop(stoppedMs: number, now: number): void {
    const workedMs = this.elapsedMs(now) - this.stoppedMs - stoppedMs;
    if (!this.stopwatch.isRunning || this.isAtTotal || workedMs < 0) return;
    this.stoppedMs += stoppedMs;
    this.pace?.discount(stoppedMs, workedMs);
  }

  restart(initial: number, now: number): void {
    this.initial = initial;
    this.stoppedMs = 0;
    this.#movedAtMs = 0;
    this.pace = undefined;
    this.#finish = undefined;
    this.#stride = undefined;
    this.stopwatch.resume(now);
    this.stopwatch.set(0, now);
  }

  /** From now on the time is fixed, and the rate is the average. */
  end(now: number): void {
    this.stopwatch.pause(now);
    this.stopwatch.set(this.elapsedMs(now), now);
    this.pace = undefined;
    this.#finish = undefined;
  }
}
