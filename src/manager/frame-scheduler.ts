import { realClock } from '../support/clock.js';
import { BUSY_TICK_MS } from './coordinator.js';
import type { SharedCoordinator, SharedDrawTarget } from './copy-contract.js';
import { EventLoopMonitor } from './event-loop-monitor.js';
import { type ChangeKind, FrameAllowance } from './frame-allowance.js';
import type { Settings } from './options.js';
import type { Movement } from './row-list.js';
import type { Subscriptions } from './subscriptions.js';

/** Between frames, changes look for due subscribers and for rows to bring back this often. */
const CHECK_MS = 5;
/** When nothing has changed for this long, and only clocks or spinners move, rows are laid out less often. */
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
  /** Brings the counters of workers, and sums, up to date. */
  gather(): void;
}

/**
 * Decides when one manager's frames are drawn and its subscribers are called.
 *
 * A change may be the last before a long block, or the first of several in one tick, and nothing says which. So it
 * waits for the timer only where the drawing thread stands behind it, or where changes have been coming in groups.
 */
export class FrameScheduler {
  /** `open`: many counters are changing at once, and frames wait. `owing`: one must follow when they have. */
  batchState: 'none' | 'open' | 'owing' = 'none';
  readonly #parts: SchedulerParts;
  readonly #allowance: FrameAllowance;
  /** Only where rows are drawn live and in real time. Elsewhere a frame comes with the first change after it is due. */
  #eventLoop: EventLoopMonitor | undefined;
  #hasPinnedRows = false;
  #changedAt = 0;
  #framedAt = Number.NEGATIVE_INFINITY;
  #checkAt = Number.NEGATIVE_INFINITY;

  constructor(parts: SchedulerParts) {
    this.#parts = parts;
    this.#allowance = new FrameAllowance(parts.settings.refreshMs);
    this.restart();
  }

  get hasPinnedRows(): boolean {
    return this.#hasPinnedRows;
  }

  /** Without open counters there are no ticks, which says nothing about the event loop. */
  restart(): void {
    const { mode, clock, refreshMs } = this.#parts.settings;
    const isLive = (mode === 'region' || mode === 'inline') && clock === realClock && refreshMs > 0;
    this.#eventLoop = isLive ? new EventLoopMonitor() : undefined;
  }

  /** Follows each change to a counter. A synchronous loop gets no ticks, so what is due is done here too. */
  noteChange(now: number, kind: ChangeKind, row: unknown): void {
    this.#changedAt = now;
    if (this.batchState !== 'none') return;
    const loop = this.#eventLoop;
    if (loop) this.#showChange(loop, now, kind, row);
    else if (now >= this.#frameAt(false)) this.#draw(now);
    if (now >= this.#checkAt || now === this.#framedAt) this.#check(now);
  }

  noteFrame(now: number, hasPinnedRows: boolean): void {
    this.#hasPinnedRows = hasPinnedRows;
    // The frame that ends one job does not make the next job's first frame wait.
    if (hasPinnedRows) this.#framedAt = now;
  }

  /** Asks for a frame that cannot be put off, such as one with a final line. */
  drawNow(): void {
    if (this.#eventLoop) this.#lookForBlock(realClock());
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
  tick(movement: Movement): number {
    const isStill = movement === 'clocks';
    const { settings, target, subscriptions } = this.#parts;
    const now = settings.clock();
    const isReal = settings.clock === realClock;
    this.#lookForBlock(now);
    if (now >= this.#frameAt(isReal && isStill)) {
      // Early frames and the timer's together keep to `refreshMs` on average.
      if (this.#changedAt > this.#framedAt && !target?.hasThread) this.#allowance.spend('count', now);
      if (isReal && movement === 'spinners' && this.#isCalm && target?.advance?.()) this.#framedAt = now;
      else this.#draw(now);
    }
    this.#publishIfDue(now);
    const untilFrame = isReal ? this.#frameAt(isStill) - now : TEST_TICK_MS;
    const untilListener = subscriptions.dueAt > now ? subscriptions.dueAt - now : untilFrame;
    const waitMs = Math.max(MIN_TICK_MS, Math.min(untilFrame, untilListener, target?.watch(realClock()) ?? untilFrame));
    this.#eventLoop?.noteTick(now, now + waitMs);
    return waitMs;
  }

  get #isCalm(): boolean {
    return this.#framedAt - this.#changedAt > CALM_AFTER_MS;
  }

  #frameAt(isStill: boolean): number {
    return this.#framedAt + Math.max(this.#parts.settings.refreshMs, isStill && this.#isCalm ? CALM_FRAME_MS : 0);
  }

  #showChange(loop: EventLoopMonitor, now: number, kind: ChangeKind, row: unknown): void {
    const { coordinator, target } = this.#parts;
    const untilFrame = this.#frameAt(false) - now;
    this.#lookForBlock(now);
    if (loop.isQuiet) coordinator.noticeUpdate(now, Math.min(untilFrame, BUSY_TICK_MS));
    loop.noteChange(now, kind, row);
    const isAllowed = this.#allowance.has(kind, now);
    if (untilFrame > 0 && !isAllowed) return;
    const waits = this.#hasPinnedRows && !loop.isBlocked(now) && (target?.hasThread || loop.expectsGroup(now));
    if (waits && !(isAllowed && target?.hasThread)) return;
    this.#allowance.spend(kind, now);
    if (waits) this.#stage();
    else this.#draw(now);
    loop.noteFrameEnd(realClock());
  }

  #lookForBlock(now: number): void {
    if (this.#eventLoop?.endsLongBlock(now)) this.#parts.target?.expectBlocks?.();
  }

  #draw(now: number): void {
    this.#framedAt = now;
    this.#parts.gather();
    this.#parts.target?.frame(false);
  }

  /** The timer's frame is still to come at its time. */
  #stage(): void {
    const framedAt = this.#framedAt;
    this.#parts.gather();
    this.#parts.target?.stage?.();
    this.#framedAt = framedAt;
  }

  #check(now: number): void {
    const { settings, coordinator, target } = this.#parts;
    const realNow = settings.clock === realClock ? now : realClock();
    this.#checkAt = now + CHECK_MS;
    coordinator.noticeUpdate(realNow);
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
