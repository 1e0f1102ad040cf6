/** `smoothing` is the share of its memory that the average gives up in this time. */
const SMOOTHING_PERIOD_MS = 2000;
/** Changes this close together are one sample, so a burst is spread over the wait that came before it. */
const BURST_MS = 100;
/** A wait of up to this many usual gaps is no stall. */
const PATIENCE = 2;

/**
 * The rate of a counter with `smoothing`: an average of samples, each weighted by how long it lasted and faded by its age.
 * Dividing by the summed weights removes the pull towards zero that a young average would have.
 */
export class RateMeter {
  readonly #fadePerMs: number;
  #weight = 0;
  #weightedRate = 0;
  #weightedGap = 0;
  // The newest sample is still open: it runs from `from` to `to`, and its first change came at `openedMs`.
  #fromCount: number;
  #fromMs = 0;
  #toCount: number;
  #toMs = 0;
  #openedMs = 0;

  constructor(smoothing: number, count: number) {
    this.#fadePerMs = -Math.log(Math.max(1 - smoothing, 1e-12)) / SMOOTHING_PERIOD_MS;
    this.#fromCount = count;
    this.#toCount = count;
  }

  observe(count: number, elapsedMs: number): void {
    if (count === this.#toCount) return;
    if (elapsedMs - this.#openedMs >= BURST_MS) {
      if (this.#toMs - this.#fromMs >= BURST_MS / 2) this.#closeSample();
      this.#openedMs = elapsedMs;
    }
    this.#toCount = count;
    this.#toMs = elapsedMs;
  }

  discount(stoppedMs: number, elapsedMs: number): void {
    if (this.#toMs <= elapsedMs) return;
    this.#toMs = Math.max(this.#fromMs, this.#toMs - stoppedMs);
    this.#openedMs = Math.min(this.#openedMs, this.#toMs);
  }

  /** Per second, or undefined when there is no sample yet. */
  read(elapsedMs: number): number | undefined {
    const spanMs = this.#toMs - this.#fromMs;
    const share = this.#shareOf(spanMs);
    const weight = this.#weight * (1 - share) + share;
    if (weight <= 0) return undefined;
    const newest = spanMs > 0 ? (this.#toCount - this.#fromCount) / spanMs : 0;
    const rate = (this.#weightedRate * (1 - share) + newest * share) / weight;
    const gapMs = (this.#weightedGap * (1 - share) + spanMs * share) / weight;
    // A stall stretches the remembered work over a longer time: the rate sinks, and the time left stays finite.
    const stallMs = Math.max(0, elapsedMs - this.#toMs - PATIENCE * gapMs);
    const memoryMs = Math.max(weight / this.#fadePerMs, gapMs);
    const perSecond = Math.max(0, (rate * 1000 * memoryMs) / (memoryMs + stallMs));
    // Rounding errors would turn a steady 1 a second into 0.999..., which shows as s/it.
    const whole = Math.round(perSecond);
    return Math.abs(perSecond - whole) < 1e-9 * whole ? whole : perSecond;
  }

  #shareOf(spanMs: number): number {
    return -Math.expm1(-this.#fadePerMs * Math.max(0, spanMs));
  }

  #closeSample(): void {
    const spanMs = this.#toMs - this.#fromMs;
    const share = this.#shareOf(spanMs);
    this.#weight += (1 - this.#weight) * share;
    this.#weightedRate += ((this.#toCount - this.#fromCount) / spanMs - this.#weightedRate) * share;
    this.#weightedGap += (spanMs - this.#weightedGap) * share;
    this.#fromCount = this.#toCount;
    this.#fromMs = this.#toMs;
  }
}
