/** Elapsed time that can be paused. The caller reads the clock, so one reading serves many stopwatches. */
export class Stopwatch {
  #startedAt: number;
  #heldMs: number | undefined;

  constructor(now: number) {
    this.#startedAt = now;
  }

  get isRunning(): boolean {
    return this.#heldMs === undefined;
  }

  read(now: number): number {
    return this.#heldMs ?? Math.max(0, now - this.#startedAt);
  }

  pause(now: number): void {
    this.#heldMs = this.read(now);
  }

  resume(now: number): void {
    this.#startedAt = now - this.read(now);
    this.#heldMs = undefined;
  }

  set(elapsedMs: number, now: number): void {
    if (this.#heldMs === undefined) this.#startedAt = now - elapsedMs;
    else this.#heldMs = elapsedMs;
  }
}
