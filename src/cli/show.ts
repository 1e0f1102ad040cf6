import { Manager } from '../manager/manager.js';
import { settingsOf } from '../manager/options.js';
import { detectMode } from '../terminal/capabilities.js';
import type { Job } from './job.js';
import { Pipeline } from './pipeline.js';
import type { Pump } from './pump-thread.js';
import type { Entry } from './roster.js';

const SAMPLE_MS = 50;
const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Shows the pump's count until it is over, and returns its error, if any. A signal ends the process here. */
export async function showProgress(job: Job, pump: Pump): Promise<string | undefined> {
  const isDisabled = job.disable === 'unless-terminal' ? !process.stderr.isTTY : job.disable;
  if (isDisabled) return pump.over;
  // Asked for by name, since `auto` gives up inline rows when stdout is piped, as it nearly always is here.
  const options = { mode: detectMode(process.stderr, process.env), refreshMs: job.refreshMs, maxRows: job.maxRows };
  const { mode } = settingsOf(options);
  const isLive = mode === 'region' || mode === 'inline';
  // On a terminal the pipeline draws, and this counter only keeps the figures.
  const counter = new Manager(options).counter({ ...job.counter, disable: isLive });
  const entry = (): Entry => {
    counter.set(pump.count);
    return { pid: process.pid, position: job.position, options: job.counter, snapshot: counter.snapshot() };
  };
  const pipeline = isLive ? new Pipeline(options, entry()) : undefined;
  const sample = (): void => {
    const latest = entry();
    pipeline?.show(latest);
  };
  const timer = setInterval(sample, Math.max(10, Math.min(SAMPLE_MS, job.refreshMs ?? SAMPLE_MS)));

  let signal: NodeJS.Signals | undefined;
  const signalled = new Promise<undefined>((resolve) => {
    for (const name of ENDING_SIGNALS) {
      process.on(name, () => {
        signal = name;
        resolve(undefined);
      });
    }
  });
  const error = await Promise.race([pump.over, signalled]);
  clearInterval(timer);
  counter.set(pump.count);
  if (error === undefined) counter.close();
  else counter.fail();
  await pipeline?.finish(entry());
  // Ctrl-C also ends the input, which can be heard of first. Removing the listeners would drop the waiting signal.
  await new Promise((resolve) => setTimeout(() => setImmediate(resolve), 1));
  for (const name of ENDING_SIGNALS) process.removeAllListeners(name);
  // `process.exit` would wait for the pump, which may be blocked in a read.
  if (signal) process.kill(process.pid, signal);
  return error;
}
