// A step says in a plain line that it has begun once it has lasted a second, and a synchronous one has no turn to.
import type { Worker } from 'node:worker_threads';
import { realClock } from '../../support/clock.js';
import { setRealTimer } from '../../support/real-timer.js';
import { hasSharedMemory, isNode, sharedIntegers } from '../../support/runtime.js';
import type { OutputStream } from '../../support/safe-write.js';
import { startThread } from '../../support/start-thread.js';
import type { Settings } from '../options.js';
import script from './late-line-thread.ts?source';
import { type LineOrder, PENDING, WITHDRAWN, WRITING } from './line-order.js';

/** The main thread has this long to write the line itself. */
const GRACE_MS = 100;
const IDLE_MS = 2000;
const PATIENCE_MS = 2000;

/** Withdraws a line. Returns true if that is too late, and the thread has written it. */
export type Withdraw = () => boolean;

let thread: Worker | undefined;
let hasFailed = false;
let openOrders = 0;
let isEndPlanned = false;

/** Whoever has wrapped the stream's `write` wants to see each line, and a backlog must come out first. */
function descriptorFor(stream: OutputStream): number | undefined {
  const { fd, writableLength } = stream as { fd?: unknown; writableLength?: number };
  const isStandard = (fd === 2 && stream === process.stderr) || (fd === 1 && stream === process.stdout);
  const isWindowsConsole = process.platform === 'win32' && stream.isTTY;
  return isStandard && !isWindowsConsole && !writableLength && !Object.hasOwn(stream, 'write') ? fd : undefined;
}

function endThreadIfIdle(): void {
  isEndPlanned = false;
  if (openOrders > 0) return;
  void thread?.terminate();
  thread = undefined;
}

/** Has a thread write the line a little after `delayMs`. Returns nothing where that cannot be done. */
export function writeIfLate(settings: Settings, getLine: () => string, delayMs: number): Withdraw | undefined {
  if (!isNode() || !hasSharedMemory || hasFailed || !settings.helperThread || settings.clock !== realClock) return;
  const descriptor = descriptorFor(settings.stream);
  const line = descriptor === undefined ? '' : getLine();
  if (descriptor === undefined || line === '') return;
  thread ??= startThread(script, undefined, () => {
    hasFailed = true;
  });
  const state = sharedIntegers(1);
  thread?.postMessage({ descriptor, text: `${line}\n`, delayMs: delayMs + GRACE_MS, state } satisfies LineOrder);
  openOrders++;
  return () => {
    if (--openOrders === 0 && !isEndPlanned) isEndPlanned = setRealTimer(endThreadIfIdle, IDLE_MS) !== undefined;
    if (Atomics.compareExchange(state, 0, PENDING, WITHDRAWN) === PENDING) return false;
    Atomics.wait(state, 0, WRITING, PATIENCE_MS);
    return true;
  };
}
