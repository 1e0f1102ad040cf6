import { hasSharedMemory, sharedIntegers } from './runtime.js';

let neverNotified: Int32Array | undefined;

/** Blocks the thread. Without shared memory it cannot, and returns at once. */
export function sleep(ms: number): void {
  if (!hasSharedMemory) return;
  neverNotified ??= sharedIntegers(1);
  Atomics.wait(neverNotified, 0, 0, ms);
}
