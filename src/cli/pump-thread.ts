import { builtins } from '../support/builtins.js';
import { toPlainText } from '../support/control-characters.js';
import { safeWrite } from '../support/safe-write.js';
import { messageOf } from '../support/warn.js';
import type { Job } from './job.js';
import type { PumpNews, PumpOrder } from './pump.js';

export interface Pump {
  readonly count: number;
  /** Resolves at the end of the data, with what went wrong if anything did. */
  readonly over: Promise<string | undefined>;
}

export function complain(message: string): void {
  safeWrite(process.stderr, `footlights: ${toPlainText(message)}\n`);
}

function relay(streams: readonly NodeJS.WriteStream[], chunk: Uint8Array, written: Int32Array): void {
  const writes = streams.map((stream) => new Promise((resolve) => stream.write(chunk, resolve)));
  void Promise.all(writes).then(() => {
    Atomics.store(written, 0, 1);
    Atomics.notify(written, 0);
  });
}

export function startPump(job: Job, paths: readonly string[]): Pump {
  // What goes to a terminal goes through this thread, so that it never meets a frame halfway.
  const isShown = !job.discards && builtins.tty().isatty(1);
  const streams = [...(job.tees ? [process.stderr] : []), ...(isShown ? [process.stdout] : [])];
  for (const stream of streams) stream.on('error', () => {});
  const order: PumpOrder = {
    paths,
    meter: job.meter,
    bufferSize: job.bufferSize,
    writes: !job.discards && !isShown,
    relays: streams.length > 0,
    count: new Float64Array(new SharedArrayBuffer(8)).fill(job.meter.initial),
    written: new Int32Array(new SharedArrayBuffer(4)),
  };
  // With streams of its own the thread leaves `process.stdout` unopened, and so leaves the pipe blocking.
  const options = { workerData: order, stdout: true, stderr: true, trackUnmanagedFds: false };
  const thread = new (builtins.threads().Worker)(new URL('./pump.js', import.meta.url), options);
  return {
    get count() {
      return order.count[0] as number;
    },
    over: new Promise((resolve) => {
      thread.on('error', (error) => resolve(messageOf(error)));
      thread.on('message', (news: PumpNews) => {
        if ('chunk' in news) relay(streams, news.chunk, order.written);
        else if ('complaint' in news) complain(news.complaint);
        else resolve(news.error);
      });
    }),
  };
}
