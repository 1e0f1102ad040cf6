import type { History, Point } from './history.js';

/** The pace has changed when this many blocks in a row, of this many samples each... */
const BLOCKS = 4;
const BLOCK_SAMPLES = 16;
/** ...have all been this many times as fast as the work before them, or all as slow... */
const RATIO = 4;
/** ...and have lasted this long, so that a hiccup in a fast loop is not taken for one. */
const SHORTEST_MS = 400;

const START: Point = { ms: 0, work: 0 };

/** 1 for much faster, -1 for much slower, and otherwise 0. */
const compare = (rate: number, before: number): number => Number(rate > before * RATIO) - Number(rate < before / RATIO);

/** Finds where in a history the present pace began. What came before says nothing of the work to come. */
export class PaceChange {
  since: Point = START;
  readonly #history: History;
  #samples = 0;
  #blockMs = 0;
  #blockWork = 0;
  /** The average rate before the blocks that differ. */
  #rate = Number.NaN;
  /** How many blocks in a row differ: positive if they are faster, negative if slower. */
  #run = 0;
  /** The end of the first of them, since that block may hold some of the old pace. */
  #runStart: Point = START;
  #shortestMs = SHORTEST_MS;
  #earlier: { readonly since: Point; readonly rate: number } | undefined;

  constructor(history: History) {
    this.#history = history;
  }

  /** Follows each sample. When the pace has changed, returns how long a block of samples now takes. */
  add(waitMs: number, step: number, usualWaitMs: number): number | undefined {
    this.#blockMs += waitMs;
    this.#blockWork += step;
    if (++this.#samples < BLOCK_SAMPLES || this.#blockMs === 0) return undefined;
    const history = this.#history;
    const direction = compare(this.#blockWork / this.#blockMs, this.#rate);
    // Where a wait is usually followed by many samples at once, a fast run is a burst until it outlasts such a wait.
    const mayBeBurst = direction > 0 && usualWaitMs * this.#rate > this.#blockWork / 4;
    this.#samples = 0;
    this.#blockMs = 0;
    this.#blockWork = 0;
    this.#run = this.#run * direction > 0 ? this.#run + direction : direction;
    if (Math.abs(this.#run) === 1) this.#runStart = history.now();
    const runMs = history.ms - this.#runStart.ms;
    const blocks = Math.abs(this.#run);
    const hasChanged = blocks >= BLOCKS && runMs >= Math.max(this.#shortestMs, mayBeBurst ? usualWaitMs : 0);
    if (hasChanged) this.#change();
    if (this.#run === 0) this.#rate = history.rateSince(this.since);
    return hasChanged ? runMs / (blocks - 1) : undefined;
  }

  #change(): void {
    const earlier = this.#earlier;
    const lastedMs = this.#runStart.ms - this.since.ms;
    this.#run = 0;
    const isBack = earlier && compare(this.#history.rateSince(this.#runStart), earlier.rate) === 0;
    // The last change did not last. The job goes through phases, and the next must outlast this one to be believed.
    if (isBack && lastedMs < RATIO * (this.since.ms - earlier.since.ms)) {
      this.#shortestMs = Math.max(this.#shortestMs, 2 * lastedMs);
      this.since = earlier.since;
      this.#earlier = undefined;
    } else {
      this.#earlier = { since: this.since, rate: this.#rate };
      this.since = this.#runStart;
    }
  }
}
