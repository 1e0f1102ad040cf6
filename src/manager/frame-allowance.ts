/** `count`: an update. `open`: a new row. `openUnknown`: a new row with no total, as for a step. `edit`: all else. */
export type ChangeKind = 'count' | 'open' | 'openUnknown' | 'edit';

/** Enough for half a screen of rows to open in one go. */
const BURST: Readonly<Record<ChangeKind, number>> = { count: 8, open: 24, openUnknown: 24, edit: 8 };
const NEVER = Number.NEGATIVE_INFINITY;

/**
 * A token bucket for frames that come ahead of their time. Each kind of change has its own, so that a busy loop
 * does not use up the frame that shows the next step.
 */
export class FrameAllowance {
  readonly #intervalMs: number;
  /** For each kind, the time up to which its frames are spent. */
  readonly #spentUntil: Record<ChangeKind, number> = { count: NEVER, open: NEVER, openUnknown: NEVER, edit: NEVER };

  constructor(intervalMs: number) {
    this.#intervalMs = intervalMs;
  }

  has(kind: ChangeKind, now: number): boolean {
    return now - (kind === 'count' ? this.#spentUntil.count : this.#spentUntil[kind]) >= this.#intervalMs;
  }

  spend(kind: ChangeKind, now: number): void {
    const from = Math.max(this.#spentUntil[kind], now - BURST[kind] * this.#intervalMs);
    this.#spentUntil[kind] = Math.min(now, from + this.#intervalMs);
  }
}
