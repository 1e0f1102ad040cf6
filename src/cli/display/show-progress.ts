import { loadSignalExit } from '../../support/lazy-packages.js';
import type { Copy } from '../copy/start-copy.js';
import type { Settings } from '../settings.js';
import type { Ending } from './display.js';
import { numericDisplay } from './numeric-display.js';
import { rowDisplay } from './row-display.js';

const MIN_INTERVAL_MS = 10;
/** A timer takes a longer delay as 1 ms. */
const MAX_INTERVAL_MS = 2 ** 31 - 1;

/** A signal that would end the process waits for `finish`, and then ends it. A second signal ends it at once. */
function finishBeforeSignal(finish: () => Promise<void>): void {
  // Process 1 gets only the signals that it listens for, and could not be ended by sending one again.
  if (process.pid === 1) return;
  const { onExit, signals } = loadSignalExit();
  onExit((_code, signal) => {
    if (!signal) return undefined;
    // `process.exit` would wait for the copy thread, which may be blocked in a read. Windows cannot send SIGHUP.
    void finish().finally(() => process.kill(process.pid, process.platform === 'win32' ? 'SIGINT' : signal));
    return true;
  });
  // Node ignores this signal, so that a file that reaches its size limit is a write error.
  if (signals.includes('SIGXFSZ')) process.on('SIGXFSZ', () => {});
}

/** A signal is heard only when the event loop polls. */
const hearSignals = (): Promise<void> => new Promise((resolve) => setTimeout(() => setImmediate(resolve), 1));

/** Shows the count until the copy has ended. */
export async function showProgress(settings: Settings, copy: Copy): Promise<void> {
  if (settings.disable === 'unless-terminal' ? !process.stderr.isTTY : settings.disable) return;
  let finished: Promise<void> | undefined;
  const finish = async (ending: Ending): Promise<void> => {
    clearInterval(timer);
    finished ??= display?.finish(copy.count, ending);
    await finished;
  };
  // Before the display is made, so that the last count reaches it before any signal hook of its own runs.
  finishBeforeSignal(() => finish('stopped'));
  const display = settings.isNumeric ? numericDisplay(settings) : rowDisplay(settings);
  const intervalMs = Math.min(Math.max(MIN_INTERVAL_MS, display?.intervalMs ?? 0), MAX_INTERVAL_MS);
  const timer = display && setInterval(() => display.show(copy.count), intervalMs);

  const errors = await copy.errors;
  // Ctrl-C also ends the commands on either side, and the end of the data can be heard of first.
  await hearSignals();
  await finish(errors.length > 0 ? 'failed' : 'done');
  await hearSignals();
}
