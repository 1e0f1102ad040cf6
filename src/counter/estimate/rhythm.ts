import type { History } from './history.js';

/** A wait or a step that is over this many times the most that was to be expected counts as that most. */
const TOLERANCE = 4;
/** A long wait or a large step is forgotten once this many times as much has followed. */
const MEMORY = 32;
/** A wait this long may yet turn out to be time in which the process was stopped. */
const SUSPECT_MS = 200;

const withoutExcess = (value: number, most: number): number => (value > TOLERANCE * most ? most : value);

interface Stall {
  /** Where it began in the history. */
  readonly atMs: number;
  readonly waitMs: number;
  readonly countedMs: number;
}

/** A wait, and what was known before it. */
interface Suspect extends Stall {
  readonly usualWaitMs: number;
  readonly longestWaitMs: number;
  readonly servedMs: number;
  readonly stall: Stall | undefined;
}

/**
 * Writes a counter's samples to its history, and knows what is usual for them. A stall, or a leap over work that was
 * already done, says nothing of the speed and is cut short. One that comes again is the job's rhythm, and counts.
 */
export class Rhythm {
  /** The longest wait between samples that has come more than once of late. */
  usualWaitMs = 0;
  /** Time that has been spent on work which is not counted yet, as it has at the start of a burst. */
  servedMs = 0;
  readonly #history: History;
  #longestWaitMs: number;
  #largestStep = 0;
  #stall: Stall | undefined;
  #suspect: Suspect | undefined;

  constructor(history: History, firstWaitMs: number) {
    this.#history = history;
    this.#longestWaitMs = firstWaitMs;
  }

  /** `rate` is the average so far, per millisecond, and NaN before there is one. */
  add(waitMs: number, step: number, rate: number): void {
    if (!Number.isFinite(rate)) {
      this.#history.add(waitMs, step);
      this.usualWaitMs = waitMs;
      this.#remember(waitMs, step);
      return;
    }
    // A large file takes long: a wait and a step that explain each other are no exception.
    const dueMs = step / rate;
    const countedMs = withoutExcess(waitMs, Math.max(this.#longestWaitMs, dueMs));
    const countedStep = withoutExcess(step, Math.max(this.#largestStep, waitMs * rate));
    if (waitMs > 2 * dueMs || waitMs >= SUSPECT_MS) this.#noteWait(waitMs, countedMs, dueMs);
    this.#history.add(countedMs, countedStep);
    this.usualWaitMs = Math.max(this.usualWaitMs - waitMs / MEMORY, Math.min(waitMs, this.#longestWaitMs));
    this.servedMs = Math.max(0, Math.min(this.servedMs + waitMs, this.usualWaitMs) - dueMs);
    this.#remember(waitMs, step);
  }

  /** Takes time off the last long wait, and forgets what that wait seemed to teach. */
  shortenLastWait(byMs: number): void {
    const wait = this.#suspect;
    if (wait === undefined) return;
    this.#suspect = undefined;
    const { stall } = wait;
    this.#history.stretch(wait.atMs, Math.min(0, Math.max(0, wait.waitMs - byMs) - wait.countedMs));
    if (stall && !this.#stall) this.#history.stretch(stall.atMs, stall.countedMs - stall.waitMs);
    this.#stall = stall;
    this.usualWaitMs = wait.usualWaitMs;
    this.#longestWaitMs = wait.longestWaitMs;
    this.servedMs = wait.servedMs;
  }

  /** Forgets the waits of an earlier pace that were longer than this. */
  limit(waitMs: number): void {
    this.usualWaitMs = Math.min(this.usualWaitMs, waitMs);
    this.#longestWaitMs = Math.min(this.#longestWaitMs, waitMs);
    this.servedMs = 0;
    this.#stall = undefined;
    this.#suspect = undefined;
  }

  #noteWait(waitMs: number, countedMs: number, dueMs: number): void {
    const stall = this.#stall;
    if (countedMs < waitMs) this.#stall = { atMs: this.#history.ms, waitMs, countedMs };
    else if (stall && countedMs >= stall.waitMs / 2 && waitMs > 2 * dueMs) {
      this.#history.stretch(stall.atMs, stall.waitMs - stall.countedMs);
      this.#stall = undefined;
    }
    if (waitMs < SUSPECT_MS) return;
    const { usualWaitMs, servedMs } = this;
    const longestWaitMs = this.#longestWaitMs;
    this.#suspect = { atMs: this.#history.ms, waitMs, countedMs, usualWaitMs, longestWaitMs, servedMs, stall };
  }

  #remember(waitMs: number, step: number): void {
    this.#longestWaitMs = Math.max(this.#longestWaitMs - waitMs / MEMORY, waitMs);
    this.#largestStep = Math.max(this.#largestStep - step / MEMORY, step);
  }
}
