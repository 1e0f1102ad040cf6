// Each slot, the count and then every segment, has two cells: a 64-bit integer that whole amounts are added to
// exactly, and a float for the rest.
import { amountOf } from '../api/amounts.js';
import type { RowOptions } from '../api/counter-sink.js';
import { checkSegment } from '../api/segments.js';
import type { Segment, SharedCounter } from '../api/types.js';
import type { CounterModel } from '../counter/counter-model.js';
import { isRecord, refuse } from '../support/checks.js';
import { VERSION } from './protocol.js';

/** Adds to a counter of another thread. */
export interface RemoteCounter extends Segment {
  /** One of the parts that the counter's `segments` option named. */
  segment(name: string): Segment;
}

interface Handle {
  readonly footlights: number;
  readonly cells: BigInt64Array;
  readonly segments: readonly string[];
}

const handles = new WeakMap<CounterModel<RowOptions>, SharedCounter>();
const bits = new BigInt64Array(1);
const float = new Float64Array(bits.buffer);

function add(cells: BigInt64Array, slot: number, amount: number): void {
  if (Number.isSafeInteger(amount)) {
    Atomics.add(cells, 2 * slot, amount === 1 ? 1n : BigInt(amount));
    return;
  }
  for (let isDone = false; !isDone; ) {
    const before = Atomics.load(cells, 2 * slot + 1);
    bits[0] = before;
    (float[0] as number) += amount;
    isDone = Atomics.compareExchange(cells, 2 * slot + 1, before, bits[0]) === before;
  }
}

function take(cells: BigInt64Array, slot: number): number {
  bits[0] = Atomics.exchange(cells, 2 * slot + 1, 0n);
  return Number(Atomics.exchange(cells, 2 * slot, 0n)) + (float[0] as number);
}

/** From now on, the model's `pull` brings in what has been added through the handle. */
export function shareModel(model: CounterModel<RowOptions>): SharedCounter {
  const known = handles.get(model);
  if (known) return known;
  const segments = [...(model.segments?.keys() ?? [])];
  const cells = new BigInt64Array(new SharedArrayBuffer(16 * (1 + segments.length)));
  if (!model.isClosed) {
    model.pull = () => {
      let sum = take(cells, 0);
      for (const [index, name] of segments.entries()) {
        const amount = take(cells, index + 1);
        model.addToSegment(name, amount);
        sum += amount;
      }
      if (sum !== 0) model.add(sum);
    };
  }
  const handle = { footlights: VERSION, cells, segments } satisfies Handle as unknown as SharedCounter;
  handles.set(model, handle);
  return handle;
}

/** Opens what `counter.share()` returned, in any thread. */
export function connectCounter(shared: SharedCounter): RemoteCounter {
  const handle = (isRecord(shared) ? shared : {}) as Partial<Handle>;
  const { cells, segments = [] } = handle;
  if (handle.footlights !== VERSION || !ArrayBuffer.isView(cells) || cells.buffer instanceof ArrayBuffer) {
    refuse('a shared counter', 'what counter.share() returned in this process', shared);
  }
  const slots = new Map(segments.map((name, index) => [name, index + 1]));
  const adderFor = (slot: number): Segment => ({
    update(amount = 1) {
      add(cells, slot, amountOf('the amount of an update', amount));
    },
  });
  return {
    ...adderFor(0),
    segment(name) {
      checkSegment(name, slots);
      return adderFor(slots.get(name) as number);
    },
  };
}
