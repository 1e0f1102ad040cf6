/** How many of the program's writes in each period get writes of ours around them. */
const ATTENDED_WRITES = { region: 100, inline: 24, flood: 2 };
const FLOOD_WRITES = 300;
const PERIOD_MS = 100;

/** Keeps a flood of output fast, by attending to only some of its writes. */
export class WriteBudget {
  /** When the next period can begin. */
  renewsAt = 0;
  #left = 0;

  /** True once a write of this period has gone unattended. */
  get isSpent(): boolean {
    return this.#left < 0;
  }

  /** Counts a write, and returns whether to attend to it. */
  take(now: number, isInline: boolean): boolean {
    if (now >= this.renewsAt) {
      const isFlood = this.#left < -FLOOD_WRITES && now < this.renewsAt + PERIOD_MS;
      this.#left = ATTENDED_WRITES[isFlood ? 'flood' : isInline ? 'inline' : 'region'];
      this.renewsAt = now + PERIOD_MS;
    }
    return this.#left-- > 0;
  }
}
