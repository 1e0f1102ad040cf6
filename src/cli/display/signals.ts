import { loadSignalExit } from '../../support/lazy-packages.js';

/** Calls `finish` before a signal ends the process. */
export function finishBeforeSignal(finish: () => void): void {
  // Process 1 gets only the signals that it listens for, and could not be ended by sending one again.
  if (process.pid === 1) return;
  const { onExit, signals } = loadSignalExit();
  onExit((_code, signal) => void (signal && finish()));
  // Node ignores this signal, so that a file that reaches its size limit is a write error.
  if (signals.includes('SIGXFSZ')) process.on('SIGXFSZ', () => {});
}

/** Resolves once the event loop has polled, which is when a signal that has come is heard. */
export const hearSignals = (): Promise<void> => new Promise((resolve) => setTimeout(() => setImmediate(resolve), 1));
