import type { RowOptions } from '../api/counter-sink.js';
import { CounterModel } from '../counter/counter-model.js';
import { grouped } from '../format/values/numbers.js';
import { Row } from './row.js';

/** Under one top-level counter, this many rows stay because they failed. */
const MAX_FAILED_ROWS = 20;
const DEAF = { counted(): void {}, changed(): void {} };

function countingRow(top: Row, now: number): Row {
  const options: RowOptions = { format: '{desc}', color: 'red', leave: true, status: {} };
  const model = new CounterModel(options, top.model.clock, undefined);
  model.close();
  const row = new Row(model, DEAF, now);
  row.parent = top;
  return row;
}

/** Counts the failures under each top-level counter, so that thousands of them do not flood the log. */
export class FailureTally {
  readonly #tallies = new Map<Row, { failures: number; row?: Row }>();

  /** Past the limit, returns the row that counts this failure in its place. */
  add(failed: Row, now: number): Row | undefined {
    let top = failed;
    while (top.parent) top = top.parent;
    if (top === failed) return undefined;
    const tally = this.#tallies.get(top) ?? { failures: 0 };
    this.#tallies.set(top, tally);
    if (++tally.failures <= MAX_FAILED_ROWS) return undefined;
    tally.row ??= countingRow(top, now);
    tally.row.model.desc = `and ${grouped(tally.failures - MAX_FAILED_ROWS)} more failed`;
    return tally.row;
  }

  /** Forgets a counter that has closed, and returns its counting row if it has one. */
  end(top: Row): Row | undefined {
    if (this.#tallies.size === 0) return undefined;
    const row = this.#tallies.get(top)?.row;
    this.#tallies.delete(top);
    return row;
  }
}
