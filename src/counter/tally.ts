import { getSharedTick, NO_TICK } from './ticks.js';

const sharedTick = getSharedTick();

/** An update count large enough to mean "not for now", and small enough to stay an unboxed integer. */
export const MANY_UPDATES: number = 2 ** 30 - 1;

/**
 * The part of a counter that every update touches: the sum of the updates, and which of them may pass unobserved.
 * A loop can keep those to itself for a while, which is called a run.
 */
export class Tally {
  #sum = 0;
  /** Updates pass unobserved while the shared tick has this value... */
  seenTick: number = NO_TICK;
  /** ...and for this many updates more. */
  skip = 0;
  /** Set during a run. It stops the run, and returns its number of updates. */
  #endRun: (() => number) | undefined;
  /** Asked last before each turn of a run, with the length of the array. False makes it a turn with an update. */
  declare readonly runsOn?: (length: number) => boolean;

  /** The hot path. True if the update is to be observed. */
  tally(amount: number): boolean {
    this.#sum += amount;
    return sharedTick[0] !== this.seenTick && --this.skip < 0;
  }

  /** Returns how many updates of one a loop may keep to itself, while the shared tick is `tick` and until `end`. */
  startRun(tick: number, end: () => number): number {
    const length = tick === this.seenTick ? MANY_UPDATES : this.skip;
    if (length > 0) this.#endRun = end;
    return length;
  }

  /** Takes over the updates that a loop has kept to itself. */
  endRun(): void {
    if (this.#endRun === undefined) return;
    const updates = this.#endRun();
    this.#endRun = undefined;
    this.#sum += updates;
    this.skip = Math.max(0, this.skip - updates);
  }

  /** Takes back the updates that `skip` lets pass. */
  stopSkipping(): void {
    this.endRun();
    this.skip = 0;
  }

  protected get tallied(): number {
    this.endRun();
    return this.#sum;
  }

  protected set tallied(sum: number) {
    this.endRun();
    this.#sum = sum;
  }
}
