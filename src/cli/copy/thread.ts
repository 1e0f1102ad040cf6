// The thread that moves the data. It blocks in read and write, which is the fastest way, while the main thread
// keeps the clock going and takes signals.
import { builtins } from '../../support/builtins.js';
import { sleep } from '../../support/sleep.js';
import { countByteInWords, simdBuffer } from '../count/count-byte.js';
import { meterFor } from '../count/meters.js';
import { cannotRead } from '../errors.js';
import { whenReady } from './blocking.js';
import { isOwnOutput, unreadBytes } from './inputs.js';
import type { CopyMessage, CopyThreadData } from './messages.js';
import { Outputs } from './outputs.js';
import { RateLimiter } from './rate-limiter.js';
import { WriteSize } from './write-size.js';

const fs = builtins.fs();
const now = (): number => process.uptime() * 1000;

/** The main thread calls this itself only where there is no room for another. */
export function copy(data: CopyThreadData, send: (message: CopyMessage) => void): void {
  const errors: string[] = [];
  const outputs = new Outputs(data, send, errors);
  const writeSize = new WriteSize();
  const simd = data.meter.kind === 'items' ? simdBuffer(data.bufferSize) : undefined;
  const buffer = simd?.buffer ?? Buffer.allocUnsafeSlow(data.bufferSize);
  const countByte = simd?.countByte ?? countByteInWords;
  const meter = meterFor(data.meter, countByte, (warning) => send({ warning }));
  const limiterMeter = meterFor(data.meter, countByte, () => {});
  const limiter = data.rateLimit && new RateLimiter(data.rateLimit, limiterMeter, now());

  /** Writes and counts as much of the chunk as should go at once, and returns how much that was. */
  function passOn(chunk: Buffer): number {
    let piece = chunk.length > writeSize.limit ? chunk.subarray(0, writeSize.limit) : chunk;
    if (limiter) {
      const { length, waitMs } = limiter.next(piece, now());
      piece = piece.subarray(0, length);
      sleep(waitMs);
    }
    const startedAt = now();
    outputs.write(piece);
    writeSize.record(piece.length, now() - startedAt);
    if (!outputs.hasEnded) meter.feed(piece);
    data.count[0] = meter.count;
    return piece.length;
  }

  function copyFrom(input: number): void {
    const read = (): number => fs.readSync(input, buffer, 0, buffer.length, null);
    while (!outputs.hasEnded) {
      const size = whenReady(read);
      if (size === 0) {
        meter.endInput?.();
        limiterMeter.endInput?.();
        data.count[0] = meter.count;
        return;
      }
      let done = passOn(size === buffer.length ? buffer : buffer.subarray(0, size));
      while (done < size && !outputs.hasEnded) done += passOn(buffer.subarray(done, size));
    }
  }

  /** False when the inputs that follow must not be copied. */
  function copyInput(path: string): boolean {
    try {
      const input = path === '-' ? 0 : whenReady(() => fs.openSync(path, 'r'));
      // Asked only now, since the output may have been empty at the start.
      const stats = fs.fstatSync(input, { bigint: true });
      const wouldGrow = isOwnOutput(stats, data.outputs) && unreadBytes(path, Number(stats.size)) > 0;
      if (wouldGrow) errors.push(cannotRead(path, 'it is also the output, and would grow without end'));
      else copyFrom(input);
      if (path !== '-') fs.closeSync(input);
      return !outputs.hasEnded;
    } catch (error) {
      errors.push(cannotRead(path, error));
      return false;
    }
  }

  if (data.paths.every(copyInput)) {
    meter.end();
    data.count[0] = meter.count;
    outputs.close();
  }
  send({ errors });
}

const { parentPort, workerData } = builtins.threads();
if (parentPort) copy(workerData as CopyThreadData, (message) => parentPort.postMessage(message));
