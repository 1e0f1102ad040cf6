import { realClock } from '../support/clock.js';
import type { FramePart, SharedCoordinator, SharedDrawTarget } from './copy-contract.js';
import { BUSY_TICK_MS, LAYOUT_MS, MIN_TICK_MS } from './intervals.js';
import { hasSpinner } from './move-rows.js';
import type { Settings } from './options.js';
import type { Movement } from './row-list.js';
import type { Subscriptions } from './subscriptions.js';

/** Each sort runs ahead by itself, so that a busy loop does not use up the frame that shows a new label or step. */
export type ChangeSort = 'count' | 'edit' | 'start';

/** How many frames each sort of change may be ahead of `refreshMs`. Half a screen of rows can open in one go. */
const FRAMES_AHEAD: Readonly<Record<ChangeSort, number>> = { count: 8, edit: 8, start: 24 };
/** The same for every sort while a spinner shows, since steps rush through what is done already, and then block. */
const FRAMES_AHEAD_WITH_SPINNER = 120;

export interface SchedulerParts {
  readonly settings: Settings;
  readonly coordinator: SharedCoordinator;
  readonly target: SharedDrawTarget | undefined;
  readonly subscriptions: Subscriptions;
  /** Brings the counters of workers, and sums, up to date. */
  gather(): void;
}

/**
 * Decides when one manager's frames are drawn and its subscribers are called.
 *
 * Any change may be the last before a long block, so it is drawn at once, unless its sort has run too far ahead of
 * `refreshMs`. The timer draws the rest, and moves the spinners.
 */
export class FrameScheduler {
  /** `open`: many counters are changing at once, and frames wait. `owing`: one must follow when they have. */
  batchState: 'none' | 'open' | 'owing' = 'none';
  hasPinnedRows = false;
  hasSpinner = false;
  readonly #parts: SchedulerParts;
  /** For each sort, the time up to which it has had its frames. */
  readonly #paidUntil: Record<ChangeSort, number> = { count: 0, edit: 0, start: 0 };
  readonly #unshown = new Set<ChangeSort>();
  /** What the rows of the last frame do while nothing changes. */
  #movement: Movement = 'clocks';
  #isTurnWatched = false;
  #changedAt = 0;
  #framedAt = Number.NEGATIVE_INFINITY;
  #checkAt = Number.NEGATIVE_INFINITY;

  constructor(parts: SchedulerParts) {
    this.#parts = parts;
  }

  /** Follows each change to a counter. A synchronous loop gets no ticks, so what is due is done here too. */
  noteChange(now: number, sort: ChangeSort): void {
    this.#changedAt = now;
    if (this.batchState !== 'none') return;
    this.#unshown.add(sort);
    const { refreshMs } = this.#parts.settings;
    const isEarlyAllowed = this.#mayRunAhead && this.#paidUntil[sort] + refreshMs <= now + this.#aheadMs(sort);
    if (isEarlyAllowed || now >= this.#framedAt + refreshMs) {
      this.#draw(now);
      if (this.#mayRunAhead) this.#completeAfterTurn();
    } else if (now < this.#checkAt) return;
    this.#check(now);
  }

  noteFrame(now: number, part: FramePart, movement: Movement): void {
    this.hasPinnedRows = part.rows.length > 0;
    this.hasSpinner = hasSpinner(part);
    this.#movement = movement;
    // The frame that ends one job does not make the next job's first frame wait.
    if (this.hasPinnedRows) this.#framedAt = now;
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

  /** Returns the time until the next tick is wanted. */
  tick(): number {
    const { settings, target, subscriptions } = this.#parts;
    const now = settings.clock();
    if (now >= this.#nextFrameAt) {
      if (this.#movement === 'spinners' && this.#isCalm && target?.advance?.()) this.#framedAt = now;
      else this.#draw(now);
    }
    this.#publishIfDue(now);
    // A test's clock jumps, so it is looked at often.
    const untilFrame = settings.clock === realClock ? this.#nextFrameAt - now : 0;
    const untilListener = subscriptions.dueAt > now ? subscriptions.dueAt - now : untilFrame;
    return Math.max(MIN_TICK_MS, Math.min(untilFrame, untilListener, target?.watch(realClock()) ?? untilFrame));
  }

  /** Plain lines, and frames on a test's clock, come with the first change after they are due. */
  get #mayRunAhead(): boolean {
    const { mode, clock } = this.#parts.settings;
    return (mode === 'region' || mode === 'inline') && clock === realClock;
  }

  #aheadMs(sort: ChangeSort): number {
    return (this.hasSpinner ? FRAMES_AHEAD_WITH_SPINNER : FRAMES_AHEAD[sort]) * this.#parts.settings.refreshMs;
  }

  /** A hot counter's last updates pass unobserved, so it takes a frame well after the last change to be sure. */
  get #isCalm(): boolean {
    return this.#parts.settings.clock === realClock && this.#framedAt - this.#changedAt > BUSY_TICK_MS;
  }

  get #nextFrameAt(): number {
    const isResting = this.#movement === 'clocks' && this.#isCalm;
    return this.#framedAt + Math.max(this.#parts.settings.refreshMs, isResting ? LAYOUT_MS : 0);
  }

  #draw(now: number): void {
    const { settings, target, gather } = this.#parts;
    for (const sort of this.#unshown) {
      this.#paidUntil[sort] = Math.min(
        Math.max(this.#paidUntil[sort], now) + settings.refreshMs,
        now + this.#aheadMs(sort),
      );
    }
    this.#unshown.clear();
    this.#framedAt = now;
    gather();
    target?.frame(false);
  }

  /** A frame in the middle of a turn of the event loop shows only some of its changes. */
  #completeAfterTurn(): void {
    if (this.#isTurnWatched) return;
    this.#isTurnWatched = true;
    void Promise.resolve().then(() => {
      this.#isTurnWatched = false;
      if (this.#unshown.size > 0) this.#draw(realClock());
    });
  }

  #check(now: number): void {
    const { settings, coordinator, target } = this.#parts;
    const realNow = settings.clock === realClock ? now : realClock();
    this.#checkAt = now + MIN_TICK_MS;
    coordinator.noticeUpdate(realNow, Math.min(settings.refreshMs, BUSY_TICK_MS));
    target?.watch(realNow);
    this.#publishIfDue(now);
  }

  #publishIfDue(now: number): void {
    const { subscriptions, gather } = this.#parts;
    if (now < subscriptions.dueAt) return;
    gather();
    subscriptions.publish();
  }
}
