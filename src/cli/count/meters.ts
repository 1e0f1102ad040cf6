import type { CountByte } from './count-byte.js';
import { NumberMeter } from './number-meter.js';
import { Splitter } from './splitter.js';

export interface MeterChoice {
  readonly kind: 'items' | 'bytes' | 'update' | 'update_to';
  readonly delimiter: Uint8Array;
  readonly initial: number;
}

/** Looks at the data and keeps a count. */
export interface Meter {
  readonly count: number;
  feed(chunk: Buffer): void;
  /** How much of the chunk, one byte at least, can be fed without adding more than `amount` or one item. */
  lengthWithin(chunk: Buffer, amount: number): number;
  /** Called after each file, and `end` after the last. */
  endInput?(): void;
  end(): void;
}

/** As in tqdm, an unfinished last item counts. */
function itemMeter(delimiter: Uint8Array, initial: number, countByte: CountByte): Meter {
  const lastByte = delimiter.at(-1) as number;
  let isInItem = false;
  const splitter = new Splitter(delimiter, (_bytes, start, end, isItemEnd) => {
    if (isItemEnd) meter.count++;
    isInItem = !isItemEnd && (isInItem || end > start);
  });
  const meter = {
    count: initial,
    feed(chunk: Buffer): void {
      if (delimiter.length > 1) splitter.feed(chunk);
      else {
        meter.count += countByte(chunk, lastByte);
        isInItem = chunk[chunk.length - 1] !== lastByte;
      }
    },
    // An item takes a byte at least, so no more than `amount` of them end in that many bytes.
    lengthWithin: (chunk: Buffer, amount: number): number =>
      chunk.indexOf(lastByte, Math.max(0, Math.floor(amount) - 1)) + 1 || chunk.length,
    end(): void {
      splitter.end();
      if (isInItem) meter.count++;
    },
  };
  return meter;
}

function byteMeter(initial: number): Meter {
  const meter = {
    count: initial,
    feed(chunk: Buffer): void {
      meter.count += chunk.length;
    },
    lengthWithin: (chunk: Buffer, amount: number): number => Math.min(chunk.length, Math.ceil(amount)),
    end(): void {},
  };
  return meter;
}

/** `warn` is told of lines that should be numbers and are not. */
export function meterFor(choice: MeterChoice, countByte: CountByte, warn: (message: string) => void): Meter {
  const { kind, delimiter, initial } = choice;
  if (kind === 'items') return itemMeter(delimiter, initial, countByte);
  return kind === 'bytes' ? byteMeter(initial) : new NumberMeter(delimiter, initial, kind === 'update', warn);
}
