const MOST_POINTS = 48;
/** The newest points are this share of the history's length apart, or `WIDEST_STEP_MS` if that is less. */
const STEP_SHARE = 1 / 128;
const WIDEST_STEP_MS = 500;

export interface Point {
  readonly ms: number;
  readonly work: number;
}

/** The mean of the weight 6x(1 - x) between two places in a window, which runs from 0 to 1. Before it, it is 0. */
function meanWeight(from: number, to: number): number {
  if (from < 0) return (to * to * (3 - 2 * to)) / (to - from);
  return 3 * (from + to) - 2 * (from * from + from * to + to * to);
}

function holeAt(values: readonly number[], index: number, newest: number): number {
  const before = values[index - 1] as number;
  return ((values[index + 1] as number) - before) / (newest - before) || 0;
}

/** Work done against time, from 0 and 0, in a bounded number of points: the older, the further apart. */
export class History implements Point {
  ms = 0;
  work = 0;
  /** The points before the newest, which is `ms` and `work`. */
  readonly #times: number[] = [0];
  readonly #works: number[] = [0];

  get length(): number {
    return this.#times.length + 1;
  }

  add(ms: number, work: number): void {
    const sinceKeptMs = this.ms - (this.#times.at(-1) as number);
    const isDue = sinceKeptMs + ms > Math.min(this.ms * STEP_SHARE, WIDEST_STEP_MS);
    if (isDue && this.work > 0) this.#keep();
    this.ms += ms;
    this.work += work;
  }

  /** Makes the wait that began at `fromMs` longer or shorter. */
  stretch(fromMs: number, byMs: number): void {
    const moved = (ms: number): number => (ms > fromMs ? Math.max(fromMs, ms + byMs) : ms);
    for (const [index, ms] of this.#times.entries()) this.#times[index] = moved(ms);
    this.ms = moved(this.ms);
  }

  now(): Point {
    return { ms: this.ms, work: this.work };
  }

  /** The plain average per millisecond. */
  rateSince(point: Point): number {
    return (this.work - point.work) / (this.ms - point.ms);
  }

  /**
   * The slope, per millisecond, of the line that best fits the last `windowMs`. Unlike a plain average, it does not
   * leap when a burst enters or leaves the window.
   */
  slope(windowMs: number): number {
    const fromMs = this.ms - windowMs;
    let { ms, work } = this;
    let slope = 0;
    for (let index = this.#times.length - 1; index >= 0 && ms > fromMs; index--) {
      const earlierMs = this.#times[index] as number;
      const earlierWork = this.#works[index] as number;
      slope +=
        ((work - earlierWork) * meanWeight((earlierMs - fromMs) / windowMs, (ms - fromMs) / windowMs)) / windowMs;
      ms = earlierMs;
      work = earlierWork;
    }
    return slope;
  }

  #keep(): void {
    const times = this.#times;
    const works = this.#works;
    times.push(this.ms);
    works.push(this.work);
    if (times.length <= MOST_POINTS) return;
    // The point to lose is the one that leaves the smallest hole for its age, in time and in work.
    let least = Number.POSITIVE_INFINITY;
    let lost = 1;
    for (let index = 1; index < times.length - 1; index++) {
      const hole = holeAt(times, index, this.ms) + holeAt(works, index, this.work);
      if (hole >= least) continue;
      least = hole;
      lost = index;
    }
    times.splice(lost, 1);
    works.splice(lost, 1);
  }
}
