/** Between frames, updates look for a resize, a blocked event loop and due subscribers this often. */
const GLANCE_MS = 5;
/** When nothing has changed for this long, and only clocks move, frames come less often. */
const CALM_AFTER_MS = 500;
/** Under a second, so that a clock skips none and an erased row is soon back. */
const CALM_FRAME_MS = 950;

/** When one manager's next frame is due. */
export class Schedule {
  /** When a model last changed. */
  stirredAt = 0;
  readonly #refreshMs: number;
  #framedAt = Number.NEGATIVE_INFINITY;
  #glanceAt = Number.NEGATIVE_INFINITY;

  constructor(refreshMs: number) {
    this.#refreshMs = refreshMs;
  }

  /** False for most updates, which then need do nothing more. */
  takeGlance(now: number): boolean {
    if (now < this.#glanceAt && now < this.#framedAt + this.#refreshMs) return false;
    this.#glanceAt = now + GLANCE_MS;
    return true;
  }

  noteFrame(now: number): void {
    this.#framedAt = now;
  }

  /** `isStill` says that no row is animated. */
  frameAt(isStill: boolean): number {
    const isCalm = isStill && this.#framedAt - this.stirredAt > CALM_AFTER_MS;
    return this.#framedAt + Math.max(this.#refreshMs, isCalm ? CALM_FRAME_MS : 0);
  }
}
