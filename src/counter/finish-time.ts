/** Fractions that should add up to the total can miss it by a rounding error. */
const ROUNDING = 1e-12;

/** When a counter reached its total, for as long as neither has moved since. */
export class FinishTime {
  /** The elapsed time at which the clock stands, or Infinity while it runs. */
  atMs: number = Number.POSITIVE_INFINITY;
  #count: number;
  #total: number | null;

  constructor(count: number, total: number | null) {
    this.#count = count;
    this.#total = total;
  }

  observe(count: number, total: number | null, elapsedMs: number): void {
    if (count === this.#count && total === this.#total) return;
    // A count that goes on beyond its total shows that the total was wrong, and that the work is not over.
    const hasReached =
      total !== null && (Math.abs(count - total) <= total * ROUNDING || (this.#count < total && count > total));
    this.atMs = hasReached ? elapsedMs : Number.POSITIVE_INFINITY;
    this.#count = count;
    this.#total = total;
  }
}
