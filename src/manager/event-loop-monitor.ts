import type { ChangeKind } from './frame-allowance.js';

/** A change that has waited this long for a tick is taken to be in synchronous code. */
const BLOCKED_MS = 150;
/** Changes that are this close together belong to one turn of the event loop. */
const TOGETHER_MS = 1;
/** For how long more groups of changes are expected after one, and after rows that merely opened together. */
const AFTER_GROUP_MS = 1500;
const AFTER_OPENING_MS = 250;
const LONG_BLOCK_MS = 950;
const LATE_MS = 500;

/** Tells from the times of changes and of the timer's ticks whether the event loop is turning. */
export class EventLoopMonitor {
  /** The time of the first change since the last tick. */
  #waitingSince = Number.POSITIVE_INFINITY;
  /** When the last change had been dealt with. */
  #changedAt = Number.NEGATIVE_INFINITY;
  #changedRow: unknown;
  /** What `#expectsGroupsUntil` grows by if the next tick is on time. */
  #groupMs = 0;
  #expectsGroupsUntil = Number.NEGATIVE_INFINITY;
  #ranAt = Number.POSITIVE_INFINITY;
  #tickDueAt = Number.POSITIVE_INFINITY;

  /** True when nothing has changed since the last tick. */
  get isQuiet(): boolean {
    return this.#waitingSince === Number.POSITIVE_INFINITY;
  }

  isBlocked(now: number): boolean {
    return now - this.#waitingSince > BLOCKED_MS;
  }

  /** True when the program has lately changed several rows in one turn, and then let the timer run. */
  expectsGroup(now: number): boolean {
    return now < this.#expectsGroupsUntil;
  }

  /** True when the library has had no turn for about a second. It is asked before the change or tick is noted. */
  endsLongBlock(now: number): boolean {
    return now - this.#ranAt >= LONG_BLOCK_MS && now - this.#tickDueAt >= LATE_MS;
  }

  noteChange(now: number, kind: ChangeKind, row: unknown): void {
    const isOpening = kind === 'open' || kind === 'openUnknown' || kind === 'step';
    if (now - this.#changedAt < TOGETHER_MS && (row !== this.#changedRow || kind === 'edit')) {
      this.#groupMs = Math.max(this.#groupMs, isOpening ? AFTER_OPENING_MS : AFTER_GROUP_MS);
    }
    if (this.isQuiet) this.#waitingSince = this.#tickDueAt = now;
    this.#changedRow = row;
    this.#changedAt = this.#ranAt = now;
  }

  /** The time that a frame took does not part two changes. */
  noteFrameEnd(now: number): void {
    this.#changedAt = now;
  }

  noteTick(now: number, nextTickAt: number): void {
    const until = Math.max(this.#expectsGroupsUntil, now + this.#groupMs);
    this.#expectsGroupsUntil = this.isBlocked(now) ? Number.NEGATIVE_INFINITY : until;
    this.#groupMs = 0;
    this.#waitingSince = Number.POSITIVE_INFINITY;
    this.#ranAt = now;
    this.#tickDueAt = nextTickAt;
  }
}
