/**
 * `count`: an update. `leap`: one that has put a shown bar a hundredth out of date. `open`: a new row. `openUnknown`: a
 * new row with no total. `step`: a step that begins. `edit`: all else.
 */
export type ChangeKind = 'count' | 'leap' | 'open' | 'openUnknown' | 'step' | 'edit';

/** Enough for half a screen of rows to open in one go, and for a rerun to rush through what is done already. */
const BURST: Readonly<Record<ChangeKind, number>> = {
  count: 8,
  leap: 100,
  open: 24,
  openUnknown: 24,
  step: 200,
  edit: 8,
};
const NEVER = Number.NEGATIVE_INFINITY;

/**
 * A token bucket for frames that come ahead of their time. Each kind of change has its own, so that a busy loop
 * does not use up the frame that shows the next step.
 */
export class FrameAllowance {
  readonly #intervalMs: number;
  /** For each kind, the time up to which its frames are spent. */
  readonly #spentUntil: Record<ChangeKind, number> = {
    count: NEVER,
    leap: NEVER,
    open: NEVER,
    openUnknown: NEVER,
    step: NEVER,
    edit: NEVER,
  };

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
