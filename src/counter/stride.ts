/** Updates are let pass only while that leaves the clock read at least this often. */
const FINE_MS = 2;
const LONGEST = 2 ** 16 - 1;

/** How many updates may pass without a look at the clock, for a counter that no frame looks at. */
export class Stride {
  #length = 0;
  #count = 0;
  #at = Number.NEGATIVE_INFINITY;

  next(count: number, total: number | null, now: number): number {
    const perUpdate = (count - this.#count) / (this.#length + 1);
    this.#length = now - this.#at < FINE_MS ? Math.min(2 * this.#length + 1, LONGEST) : this.#length >> 2;
    // Going half of the way each time makes sure that the update that reaches the total is timed.
    if (total !== null && count < total && perUpdate > 0) {
      this.#length = Math.floor(Math.min(this.#length, (total - count) / perUpdate / 2));
    }
    this.#count = count;
    this.#at = now;
    return this.#length;
  }
}
