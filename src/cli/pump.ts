// The thread that moves the data. It blocks in read and write, which is the fastest way, while the main thread
// keeps the clock going and takes signals.
import { builtins } from '../support/builtins.js';
import { failure } from './failure.js';
import { type MeterChoice, meterFor } from './meters.js';

export interface PumpOrder {
  readonly paths: readonly string[];
  readonly meter: MeterChoice;
  readonly bufferSize: number;
  /** False when the data is discarded, or written by the main thread. */
  readonly writes: boolean;
  /** Hands each chunk to the main thread, for what goes to the terminal. */
  readonly relays: boolean;
  readonly count: Float64Array;
  /** Set to 1 by the main thread when it has written a relayed chunk. */
  readonly written: Int32Array;
}

export type PumpNews = { chunk: Uint8Array } | { complaint: string } | { error: string | undefined };

const FIRST_WAIT_MS = 0.02;
const LONGEST_WAIT_MS = 20;

const fs = builtins.fs();
const { parentPort, workerData } = builtins.threads();
const order = workerData as PumpOrder;
const sleeper = new Int32Array(new SharedArrayBuffer(4));
const tell = (news: PumpNews): void => parentPort?.postMessage(news);
const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

class PumpError extends Error {}
class ReaderQuit extends Error {}

/** A non-blocking descriptor cannot be waited on from here, so it is tried again, less and less often. */
function transfer(action: 'read' | 'write', path: string, attempt: () => number): number {
  for (let waitMs = FIRST_WAIT_MS; ; waitMs = Math.min(2 * waitMs, LONGEST_WAIT_MS)) {
    try {
      return attempt();
    } catch (error) {
      const code = codeOf(error);
      if (code === 'EOF') return 0;
      if (action === 'write' && (code === 'EPIPE' || code === 'ECONNRESET')) throw new ReaderQuit();
      if (code !== 'EAGAIN' && code !== 'EINTR') throw new PumpError(failure(action, path, error));
      Atomics.wait(sleeper, 0, 0, waitMs);
    }
  }
}

function passOn(chunk: Buffer): void {
  if (order.relays) {
    Atomics.store(order.written, 0, 0);
    tell({ chunk: Uint8Array.prototype.slice.call(chunk) });
    Atomics.wait(order.written, 0, 0);
  }
  for (let done = 0; order.writes && done < chunk.length; ) {
    done += transfer('write', '-', () => fs.writeSync(1, chunk, done, chunk.length - done));
  }
}

function pump(): void {
  const buffer = Buffer.allocUnsafeSlow(order.bufferSize);
  const meter = meterFor(order.meter, (complaint) => tell({ complaint }));
  for (const path of order.paths) {
    const input = path === '-' ? 0 : transfer('read', path, () => fs.openSync(path, 'r'));
    const read = (): number => fs.readSync(input, buffer, 0, buffer.length, null);
    for (let size = transfer('read', path, read); size > 0; size = transfer('read', path, read)) {
      const chunk = buffer.subarray(0, size);
      passOn(chunk);
      meter.feed(chunk);
      order.count[0] = meter.count;
    }
    if (input !== 0) fs.closeSync(input);
  }
  meter.end();
  order.count[0] = meter.count;
}

/** Passes the end of input on at once. The number is taken again, so that no other file becomes stdout. */
function closeOutput(): void {
  if (!order.writes || process.platform === 'win32') return;
  transfer('write', '-', () => {
    fs.closeSync(1);
    return fs.openSync('/dev/null', 'w');
  });
}

try {
  pump();
  closeOutput();
  tell({ error: undefined });
} catch (error) {
  if (!(error instanceof PumpError || error instanceof ReaderQuit)) throw error;
  tell({ error: error instanceof PumpError ? error.message : undefined });
}
