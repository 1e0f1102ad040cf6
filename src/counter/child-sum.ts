import type { Account } from './account.js';
import type { CounterState, StateDetail } from './snapshot.js';

/** What a sum reads of a child. */
export interface Summand {
  readonly count: number;
  readonly total: number | null;
  readonly state: CounterState;
  readonly stateDetail: StateDetail | null;
  readonly options: { readonly min?: number; readonly status?: object };
  readonly pull: (() => void) | undefined;
  refreshTotal(): void;
}

export interface Sum {
  readonly count: number;
  readonly total: number | null;
  /** True while a map has items whose sizes are not in the sum. The total is then an estimate. */
  readonly isPartial: boolean;
}

/** Adds up a counter's children. Open ones are read when the sum is, so their updates do no work for it. */
export class ChildSum {
  #closedCount = 0;
  #closedTotal: number | undefined;

  /** Failed work is left out altogether, so that a second try at it does not count twice. */
  addClosed({ count, total, state, stateDetail, options }: Summand): void {
    if (state === 'failed' || options.status) return;
    const min = options.min ?? 0;
    this.#closedCount += count - min;
    this.#closedTotal = (this.#closedTotal ?? 0) + (total === null || stateDetail === 'skipped' ? count : total) - min;
  }

  /** The total is null while there is no child, and while an open one has none. A map's goes by its items meanwhile. */
  read(open: Iterable<Summand>, items: Account['items']): Sum {
    let count = this.#closedCount;
    let total = this.#closedTotal;
    let sized = 0;
    let fractions = 0;
    for (const child of open) {
      if (child.options.status) continue;
      child.pull?.();
      child.refreshTotal();
      const min = child.options.min ?? 0;
      const size = (child.total ?? Number.NaN) - min;
      count += child.count - min;
      total = (total ?? 0) + size;
      if (!(size > 0)) continue;
      sized++;
      fractions += Math.min(1, (child.count - min) / size);
    }
    if (items === undefined || items.count + Math.min(sized, items.running) >= (items.total ?? Infinity)) {
      return { count, total: total === undefined || Number.isNaN(total) ? null : total, isPartial: false };
    }
    const itemsDone = items.count + (sized > 0 ? fractions * Math.min(1, items.running / sized) : 0);
    const estimate = Math.ceil((count * (items.total ?? 0)) / itemsDone);
    return { count, total: estimate > 0 && Number.isFinite(estimate) ? estimate : null, isPartial: true };
  }
}
