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

  /** The total is null while there is no child, and while an open one has none. */
  read(open: Iterable<Summand>): { count: number; total: number | null } {
    let count = this.#closedCount;
    let total = this.#closedTotal;
    for (const child of open) {
      if (child.options.status) continue;
      child.pull?.();
      child.refreshTotal();
      const min = child.options.min ?? 0;
      count += child.count - min;
      total = (total ?? 0) + (child.total ?? Number.NaN) - min;
    }
    return { count, total: total === undefined || Number.isNaN(total) ? null : total };
  }
}
