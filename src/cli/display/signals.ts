import { loadSignalExit } from '../../support/lazy-packages.js';

/**
 * Calls `finish` before a signal ends the process. If that returns a promise, the signal waits for it, and a second
 * signal ends the process at once.
 */
export function finishBeforeSignal(finish: () => Promise<void> | undefined): void {
  // Process 1 gets only the signals that it listens for, and could not be ended by sending one again.
  if (process.pid === 1) return;
  const { onExit, signals } = loadSignalExit();
  onExit((_code, signal) => {
    const finished = signal && finish();
    if (!finished) return undefined;
    // `process.exit` would wait for the copy thread, which may be blocked in a read. Windows cannot send SIGHUP.
    void finished.finally(() => process.kill(process.pid, process.platform === 'win32' ? 'SIGINT' : signal));
    return true;
  });
  // Node ignores this signal, so that a file that reaches its size limit is a write error.
  if (signals.includes('SIGXFSZ')) process.on('SIGXFSZ', () => {});
}

/** Resolves once the event loop has polled, which is when a signal that has come is heard. */
export const hearSignals = (): Promise<void> => new Promise((resolve) => setTimeout(() => setImmediate(resolve), 1));
