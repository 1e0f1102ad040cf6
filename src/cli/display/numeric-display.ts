import { safeWrite } from '../../support/safe-write.js';
import { standardStream } from '../../support/standard-streams.js';
import type { Settings } from '../settings.js';
import type { Display } from './display.js';

/** For --numeric: a line whenever the whole percentage changes, or the count if there is no total. */
export function numericDisplay({ counter, refreshMs = 100 }: Settings): Display {
  const { total, unitScale, delayMs = 0 } = counter;
  const showsAt = performance.now() + delayMs;
  const factor = typeof unitScale === 'number' ? unitScale : 1;
  let lastValue: number | undefined;
  const show = (count: number): void => {
    // Sums of fractions drift: ten times 0.1 must be 1, and so 100%.
    const exact = total ? (100 * count) / Number(total) : count * factor;
    const rounded = Number.isInteger(exact) ? exact : Number(exact.toPrecision(12));
    const value = total ? Math.max(0, Math.min(100, Math.floor(rounded))) : rounded;
    if (value === lastValue || performance.now() < showsAt) return;
    lastValue = value;
    safeWrite(standardStream(2), `${value}\n`);
  };
  return { intervalMs: refreshMs, show, finish: show };
}
