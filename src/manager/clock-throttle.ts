// Reading the clock costs fifty times as much as counting. When updates come very fast, a helper thread advances a
// shared integer, and updates read the clock only when that has changed. A loop that slows down is still seen in time.

import type { CounterModel } from '../counter/counter-model.js';
import { CLOCK_TICK, getSharedTick, NO_THREAD, STRIDE_TICK, TICK_MS } from '../counter/ticks.js';
import { hasSharedMemory, isBrowser, isNode, sharedIntegers } from '../support/runtime.js';
import { startThread } from '../support/start-thread.js';

/** After this many updates in a row, each this close to the last, most of them are not worth a sample. */
const DENSE_UPDATES = 50;
const DENSE_MS = 0.1;
/** A probe times this many updates that all read the clock. */
const PROBE_UPDATES = 2000;
/** If they take less than this, reading the clock is a real share of the program's work. */
const PROBE_MS = 4;
const WARM_UP_MS = 10;
const REST_MS = 500;
const LIFETIME_TICKS = 100;
/** Without the thread, this many updates pass unseen: a loop that slows to ten a second stalls for under a second. */
const STRIDE = 7;

const STARTING = 0;

const THREAD_SOURCE = `
const { sharedTick, threadState } = require('node:worker_threads').workerData;
let tick = Atomics.load(threadState, 1);
while (Atomics.sub(threadState, 0, 1) > 0) {
  Atomics.store(sharedTick, 0, (tick = (tick % 1e9) + 1));
  Atomics.wait(threadState, 2, 0, ${TICK_MS});
}
Atomics.store(threadState, 1, tick);
Atomics.store(sharedTick, 0, ${NO_THREAD});
Atomics.store(threadState, 3, 0);`;

const sharedTick = getSharedTick().fill(NO_THREAD);
/** Ticks left, the last tick, a cell to sleep on, and whether the thread is alive. */
const threadState = sharedIntegers(4);
const ALIVE = 3;

let isThreadRefused = isBrowser || !hasSharedMemory;
let updatedAt = 0;
let denseUpdates = 0;
let probeUpdates = 0;
let probeStartedAt = 0;
let hotSince: number | undefined;
let restsUntil = Number.NEGATIVE_INFINITY;

function giveUpThread(): void {
  isThreadRefused = true;
  Atomics.store(sharedTick, 0, NO_THREAD);
}

function keepThread(): void {
  Atomics.store(threadState, 0, LIFETIME_TICKS);
  if (Atomics.exchange(threadState, ALIVE, 1) === 1) return;
  // Node starts a thread while this one is busy, so its first tick can be waited for. Other runtimes may not.
  if (isNode()) Atomics.store(sharedTick, 0, STARTING);
  startThread(THREAD_SOURCE, { sharedTick, threadState }, giveUpThread);
}

/** Starts the thread, or keeps it, once updates have come very fast for a while. */
function probe(now: number, usesThread: boolean): void {
  if (probeUpdates++ === 0) probeStartedAt = now;
  if (probeUpdates < PROBE_UPDATES) return;
  probeUpdates = 0;
  if (now - probeStartedAt > PROBE_MS) {
    hotSince = undefined;
    return;
  }
  hotSince = probeStartedAt - restsUntil < REST_MS ? Number.NEGATIVE_INFINITY : (hotSince ?? probeStartedAt);
  if (now - hotSince < WARM_UP_MS) return;
  hotSince = undefined;
  if (!isBrowser && usesThread) keepThread();
  restsUntil = now + REST_MS;
}

/** Called when an update has read the clock. It may let the counter's next updates pass with less. */
export function throttleClockReads(model: CounterModel, now: number, mayUseThread: boolean): void {
  const usesThread = mayUseThread && !isThreadRefused;
  denseUpdates = now - updatedAt < DENSE_MS ? Math.min(denseUpdates + 1, DENSE_UPDATES) : 0;
  updatedAt = now;
  const isHot = now < restsUntil;
  const tick = isHot ? Atomics.load(sharedTick, 0) : NO_THREAD;
  if (tick !== NO_THREAD) model.seenTick = tick;
  else if (isHot && !usesThread) {
    model.skip = STRIDE;
    model.seenTick = STRIDE_TICK;
  } else if (denseUpdates === DENSE_UPDATES) model.seenTick = CLOCK_TICK;
  if (!isHot) probe(now, usesThread);
}
