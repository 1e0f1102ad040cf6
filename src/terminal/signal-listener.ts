import { builtins } from '../support/builtins.js';
import { loadSignalExit } from '../support/lazy-packages.js';

/**
 * Calls `onSignal` before a signal ends the process. The listeners stay for good, as removing one drops a signal that
 * waits for the event loop.
 */
export function listenForEndingSignals(onSignal: () => void): void {
  // Process 1 gets only the signals that it listens for.
  if (process.pid === 1) return;
  // The copy of signal-exit is ours alone, and its patches, which could replace another copy's, are not needed.
  const { emit, reallyExit } = process as typeof process & { reallyExit: unknown };
  const { onExit, signals } = loadSignalExit();
  const before = signals.map((signal) => process.listeners(signal));
  onExit((_code, signal) => {
    if (!signal) return;
    onSignal();
    // Node does this as these two end a process that has no listener.
    if (/INT|TERM/.test(signal) && builtins.tty().isatty(0) && process.stdin.isRaw) process.stdin.setRawMode(false);
  });
  Object.assign(process, { emit, reallyExit });
  // signal-exit ends the process if it finds itself alone, as it would after a `once` handler that ran first.
  for (const [index, signal] of signals.entries()) {
    const added = before[index]?.length ? process.listeners(signal).slice(before[index].length) : [];
    for (const listener of added) process.removeListener(signal, listener).prependListener(signal, listener);
  }
  // Node ignores this signal, and signal-exit would die of it.
  if (signals.includes('SIGXFSZ')) process.on('SIGXFSZ', () => {});
  // A signal that came during the program's last statements is only seen if the event loop turns once more.
  process.once('beforeExit', () => setImmediate(() => {}));
}
