import { Manager } from '../../manager/manager.js';
import { settingsOf } from '../../manager/options.js';
import { detectMode } from '../../terminal/capabilities.js';
import type { Settings } from '../settings.js';
import type { Display } from './display.js';
import { Pipeline } from './pipeline.js';
import type { CommandRow } from './pipeline-rows.js';

const SAMPLE_MS = 50;

/** A live row on a terminal, and plain lines elsewhere. Undefined with `FOOTLIGHTS_MODE=off`. */
export function rowDisplay(settings: Settings): Display | undefined {
  const { refreshMs, maxRows, plainIntervalMs, position } = settings;
  // Asked for by name, since `auto` gives up inline rows when stdout is piped, as it nearly always is here.
  const options = { mode: detectMode(process.stderr, process.env), refreshMs, maxRows, plainIntervalMs };
  const { mode } = settingsOf(options);
  if (mode === 'off') return undefined;
  const isLive = mode !== 'plain';
  // On a terminal this counter only keeps the figures, and the pipeline draws them. A manager that handled signals
  // there would stop drawing before the other commands had sent their last rows.
  const managerOptions = { ...options, handleSignals: !isLive, helperThread: false };
  const counter = new Manager(managerOptions).counter({ ...settings.counter, disable: isLive });
  const rowOf = (snapshot = counter.snapshot()): CommandRow => ({
    pid: process.pid,
    position,
    options: settings.counter,
    snapshot,
  });
  const pipeline = isLive ? new Pipeline(managerOptions, rowOf()) : undefined;
  return {
    intervalMs: Math.min(SAMPLE_MS, refreshMs ?? SAMPLE_MS),
    show(count) {
      counter.set(count);
      pipeline?.show(rowOf());
    },
    finish(count, ending) {
      counter.set(count);
      // With `handleSignals` the manager prints the last plain line, just before the signal ends the process.
      if (ending === 'stopped' && !isLive) return undefined;
      if (ending === 'failed') counter.fail();
      else counter.close();
      const snapshot = counter.snapshot();
      const isCutShort = ending === 'stopped' && (snapshot.percentage ?? 0) < 100;
      return pipeline?.finish(rowOf(isCutShort ? { ...snapshot, state: 'stopped' } : snapshot));
    },
  };
}
