import { isMemoryLimited } from '../../support/start-thread.js';
import { compileSimdCount, SIMD_BLOCK_BYTES } from './simd-count.js';

/** Returns how many bytes of the chunk have the given value. */
export type CountByte = (chunk: Buffer, byte: number) => number;

function countOneByOne(chunk: Buffer, byte: number, start: number, end: number): number {
  let count = 0;
  for (let index = start; index < end; index++) if (chunk[index] === byte) count++;
  return count;
}

/** Counts four bytes at a time, with a sum for each in one byte of `lanes`. */
export function countByteInWords(chunk: Buffer, byte: number): number {
  const head = -chunk.byteOffset & 3;
  if (chunk.length < head + 4) return countOneByOne(chunk, byte, 0, chunk.length);
  const words = new Int32Array(chunk.buffer, chunk.byteOffset + head, (chunk.length - head) >> 2);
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
  return (
    count + countOneByOne(chunk, byte, 0, head) + countOneByOne(chunk, byte, head + words.length * 4, chunk.length)
  );
}

/**
 * A buffer to read into, in WebAssembly's memory, and a function that counts in parts of that buffer only.
 * Undefined where there is no WebAssembly, no SIMD or too little address space, as under `--jitless` or `ulimit -v`.
 */
export function simdBuffer(size: number): { buffer: Buffer; countByte: CountByte } | undefined {
  // It reserves gigabytes, and Node 26 ends the thread that fails to.
  if (isMemoryLimited()) return undefined;
  try {
    const { memory, count } = compileSimdCount(size);
    return {
      buffer: Buffer.from(memory.buffer, 0, size),
      countByte(chunk, byte) {
        const blocksEnd = chunk.length - (chunk.length % SIMD_BLOCK_BYTES);
        const inBlocks = count(chunk.byteOffset, chunk.byteOffset + blocksEnd, byte);
        return inBlocks + countOneByOne(chunk, byte, blocksEnd, chunk.length);
      },
    };
  } catch {
    return undefined;
  }
}
