import { NumberMeter } from './number-meter.js';
import { Splitter } from './splitter.js';

export interface MeterChoice {
  readonly kind: 'items' | 'bytes' | 'update' | 'update_to';
  readonly delimiter: Uint8Array;
  readonly initial: number;
}

/** Looks at the data and keeps a count. A chunk starts at a multiple of four in its buffer. */
export interface Meter {
  readonly count: number;
  feed(chunk: Buffer): void;
  end(): void;
}

/** Counts four bytes at a time, with a tally for each in one byte of `lanes`. */
function countByte(chunk: Buffer, byte: number): number {
  const words = new Int32Array(chunk.buffer, chunk.byteOffset, chunk.length >> 2);
  const pattern = Math.imul(byte, 0x01010101);
  let count = 0;
  for (let start = 0; start < words.length; start += 127) {
    const end = Math.min(start + 127, words.length);
    let lanes = 0;
    for (let index = start; index < end; index++) {
      const word = (words[index] as number) ^ pattern;
      // The sum carries into a byte's top bit unless its low seven are 0, so only a zero byte keeps that bit clear.
      lanes = (lanes + ((~(((word & 0x7f7f7f7f) + 0x7f7f7f7f) | 0 | word) >>> 7) & 0x01010101)) | 0;
    }
    count += (lanes & 255) + ((lanes >> 8) & 255) + ((lanes >> 16) & 255) + (lanes >>> 24);
  }
  for (let index = words.length * 4; index < chunk.length; index++) if (chunk[index] === byte) count++;
  return count;
}

/** As in tqdm, an unfinished last item counts. */
function itemMeter(delimiter: Uint8Array, initial: number): Meter {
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
        meter.count += countByte(chunk, delimiter[0] as number);
        isInItem = chunk[chunk.length - 1] !== delimiter[0];
      }
    },
    end(): void {
      splitter.end();
      if (isInItem) meter.count++;
    },
  };
  return meter;
}

export function meterFor({ kind, delimiter, initial }: MeterChoice, complain: (message: string) => void): Meter {
  if (kind === 'items') return itemMeter(delimiter, initial);
  if (kind !== 'bytes') return new NumberMeter(delimiter, initial, kind === 'update', complain);
  const meter = {
    count: initial,
    feed(chunk: Buffer): void {
      meter.count += chunk.length;
    },
    end(): void {},
  };
  return meter;
}
