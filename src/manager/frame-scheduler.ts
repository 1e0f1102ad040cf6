import { realClock } from '../support/clock.js';
import type { SharedCoordinator, SharedDrawTarget } from './copy-contract.js';
import type { Settings } from './options.js';
import type { Subscriptions } from './subscriptions.js';

/** Between frames, changes look for due subscribers and for rows to bring back this often. */
const CHECK_MS = 5;
/** When nothing has changed for this long, and only clocks move, frames come less often. */
const CALM_AFTER_MS = 500;
/** Under a second, so that a clock skips none and an erased row is soon back. */
const CALM_FRAME_MS = 950;
const MIN_TICK_MS = 5;
/** A test's clock jumps, so it is looked at often. */
const TEST_TICK_MS = 10;

export interface SchedulerParts {
  readonly settings: Settings;
  readonly coordinator: SharedCoordinator;
  readonly target: SharedDrawTarget | undefined;
  readonly subscriptions: Subscriptions;
  /** Brings the counters of workers up to date. */
  gather(): void;
}

/** Decides when one manager's frames are drawn and its subscribers are called. */
export class FrameScheduler {
  /** `open`: many counters are changing at once, and frames wait. `owing`: one must follow when they have. */
  batchState: 'none' | 'open' | 'owing' = 'none';
  readonly #parts: SchedulerParts;
  #changedAt = 0;
  #framedAt = Number.NEGATIVE_INFINITY;
  #checkAt = Number.NEGATIVE_INFINITY;

  constructor(parts: SchedulerParts) {
    this.#parts = parts;
  }

  /** Follows each change to a counter. A synchronous loop gets no ticks, so what is due is done here too. */
  noteChange(now: number): void {
    this.#changedAt = now;
    const { settings, coordinator, target } = this.#parts;
    if (this.batchState !== 'none' || (now < this.#checkAt && now < this.#frameAt(false))) return;
    this.#checkAt = now + CHECK_MS;
    const realNow = settings.clock === realClock ? now : realClock();
    coordinator.noticeUpdate(realNow);
    target?.watch(realNow);
    this.#doWhatIsDue(now, false);
  }

  noteFrame(now: number): void {
    this.#framedAt = now;
  }

  /** Asks for a frame that cannot be put off, such as one with a final line. */
  drawNow(): void {
    if (this.batchState === 'none') this.#parts.target?.frame(true);
    else this.batchState = 'owing';
  }

  /** Runs `work` with frames held back. */
  batch(work: () => void): void {
    const isOutermost = this.batchState === 'none';
    if (isOutermost) this.batchState = 'open';
    try {
      work();
    } finally {
      if (isOutermost) this.endBatch();
    }
  }

  endBatch(): void {
    const isOwing = this.batchState === 'owing';
    this.batchState = 'none';
    if (isOwing) this.drawNow();
  }

  /** `isStill` says that no row is animated. Returns the time until the next tick is wanted. */
  tick(isStill: boolean): number {
    const { settings, target, subscriptions } = this.#parts;
    const now = settings.clock();
    const isReal = settings.clock === realClock;
    this.#doWhatIsDue(now, isReal && isStill);
    const untilFrame = isReal ? this.#frameAt(isStill) - now : TEST_TICK_MS;
    const untilListener = subscriptions.dueAt > now ? subscriptions.dueAt - now : untilFrame;
    return Math.max(MIN_TICK_MS, Math.min(untilFrame, untilListener, target?.watch(realClock()) ?? untilFrame));
  }

  #frameAt(isStill: boolean): number {
    const isCalm = isStill && this.#framedAt - this.#changedAt > CALM_AFTER_MS;
    return this.#framedAt + Math.max(this.#parts.settings.refreshMs, isCalm ? CALM_FRAME_MS : 0);
  }

  #doWhatIsDue(now: number, isStill: boolean): void {
    const { target, subscriptions } = this.#parts;
    const isFrameDue = now >= this.#frameAt(isStill);
    const isListenerDue = now >= subscriptions.dueAt;
    if (isFrameDue) this.#framedAt = now;
    if (isFrameDue || isListenerDue) this.#parts.gather();
    if (isFrameDue) target?.frame(false);
    if (isListenerDue) subscriptions.publish();
  }
}
