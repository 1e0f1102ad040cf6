const STALE_MS = 5000;

/** Says when rows from elsewhere can no longer be trusted. A subscription is never silent while a counter is open. */
export class Freshness {
  /** Gets the words for the page, or an empty string when all is well. */
  readonly #tell: (notice: string) => void;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** When the last list came, if it left a counter open. */
  #heardAt: number | undefined;

  constructor(tell: (notice: string) => void) {
    this.#tell = tell;
  }

  hear(hasOpenCounters: boolean): void {
    const now = Date.now();
    // A sender may have a long interval.
    const allowedMs = Math.max(STALE_MS, 2 * (now - (this.#heardAt ?? now)));
    this.forget();
    if (!hasOpenCounters) return;
    this.#heardAt = now;
    this.#timer = setTimeout(() => this.lose(), allowedMs);
  }

  lose(): void {
    const time = this.#heardAt === undefined ? undefined : new Date(this.#heardAt).toLocaleTimeString();
    this.#tell(time === undefined ? 'Not connected' : `Stale: no update since ${time}`);
  }

  forget(): void {
    clearTimeout(this.#timer);
    this.#heardAt = undefined;
    this.#tell('');
  }
}
