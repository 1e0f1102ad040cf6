import type { Copy } from '../copy/start-copy.js';
import type { Settings } from '../settings.js';
import type { Ending } from './display.js';
import { isDisabled } from './manager-options.js';
import { numericDisplay } from './numeric-display.js';
import { rowDisplay } from './row-display.js';
import { finishBeforeSignal, hearSignals } from './signals.js';

const MIN_INTERVAL_MS = 10;
/** A timer takes a longer delay as 1 ms. */
const MAX_INTERVAL_MS = 2 ** 31 - 1;

/** Shows the count until the copy has ended. */
export async function showProgress(settings: Settings, copy: Copy): Promise<void> {
  if (isDisabled(settings)) return;
  let isFinished = false;
  const finish = (ending: Ending): void => {
    clearInterval(timer);
    if (!isFinished) display?.finish(copy.count, ending);
    isFinished = true;
  };
  const display = settings.isNumeric ? numericDisplay(settings) : rowDisplay(settings);
  const intervalMs = Math.min(Math.max(MIN_INTERVAL_MS, display?.intervalMs ?? 0), MAX_INTERVAL_MS);
  const timer = display && setInterval(() => display.show(copy.count), intervalMs);
  finishBeforeSignal(() => finish('stopped'));

  const errors = await copy.errors;
  // Ctrl-C also ends the commands on either side, and the end of the data can be heard of first.
  await hearSignals();
  finish(errors.length > 0 ? 'failed' : 'done');
  await hearSignals();
}
