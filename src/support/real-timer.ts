// A timer that sets itself again would keep a test's `runAllTimers` from ending, and would be lost with the fakes.
import { hasSharedMemory, isNode } from './runtime.js';

interface AsyncAtomics {
  waitAsync(cells: Int32Array, index: number, expected: number, timeoutMs: number): { value: unknown };
}

interface Timers {
  readonly set: typeof setTimeout;
  readonly clear: typeof clearTimeout;
}

/** The fakes of sinon, vitest and Jest carry their clock or their mock, and those of node:test are bound functions. */
function findRealTimers(): Timers | undefined {
  const isFake = 'clock' in setTimeout || 'mock' in setTimeout || setTimeout.name.startsWith('bound ');
  return isFake ? undefined : { set: setTimeout, clear: clearTimeout };
}

let timers = findRealTimers();

/** No library fakes this wait, and on Node it does not keep the process alive. */
function waitWithoutTimer(callback: () => void, delayMs: number): () => void {
  const { waitAsync } = Atomics as unknown as AsyncAtomics;
  let isCancelled = false;
  const { value } = waitAsync(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delayMs);
  void Promise.resolve(value).then(() => isCancelled || callback());
  return () => {
    isCancelled = true;
  };
}

/** Sets a timer that does not keep the process alive, and returns what cancels it; nothing if there is none to be had. */
export function setRealTimer(callback: () => void, delayMs: number): (() => void) | undefined {
  timers ??= findRealTimers();
  if (timers === undefined) return isNode() && hasSharedMemory ? waitWithoutTimer(callback, delayMs) : undefined;
  const { set, clear } = timers;
  const timer = set(callback, delayMs);
  timer.unref?.();
  return () => clear(timer);
}
