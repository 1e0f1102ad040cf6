import type { RowOptions } from '../api/counter-sink.js';
import { CounterModel } from '../counter/counter-model.js';

const NOWHERE = new Float64Array(1);

/** A worker's model. It puts each count into shared memory itself, so that most updates need not be observed. */
export class MirroredModel extends CounterModel<RowOptions> {
  mirror: Float64Array = NOWHERE;
  #runLength = 0;

  override tally(amount: number): boolean {
    const isDue = super.tally(amount);
    this.mirror[0] = this.count;
    return isDue || this.hasUntoldTotal();
  }

  /** The manager cannot ask a loop how far it has run ahead, or how long its array is by now. */
  override readonly runsOn = (length: number): boolean => {
    const isSameLength = length === this.#runLength;
    this.#runLength = length;
    if (isSameLength) (this.mirror[0] as number) += 1;
    return isSameLength;
  };
}
