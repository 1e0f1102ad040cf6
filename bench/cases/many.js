import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Manager, presets } from 'footlights';
import { cliProgress, nanosecondsEach, report, size, variant } from './support.js';

const FRAMES = 500;
const TOTAL = 10_000;
const open = (manager) => Array.from({ length: size }, (_, index) => manager.counter(TOTAL, `task ${index}`));

/** The median milliseconds of a frame in which the first 20 bars have moved. */
function frameMs(bars, advance, draw, frames = FRAMES) {
  const times = Array.from({ length: frames }, () => {
    for (const bar of bars.slice(0, 20)) advance(bar);
    const start = performance.now();
    draw();
    return performance.now() - start;
  });
  return times.sort((a, b) => a - b)[frames / 2];
}

/** Runs for three seconds, and leaves it to the driver to count the bytes. */
async function stream(bars, advance) {
  const start = performance.now();
  while (performance.now() - start < 3000) {
    for (const [index, bar] of bars.entries()) advance(bar, 1 + index);
    await sleep(10);
  }
  return { seconds: (performance.now() - start) / 1000 };
}

async function withCliProgress(work) {
  const multi = cliProgress();
  const result = await work(
    Array.from({ length: size }, () => multi.create(TOTAL, 0)),
    multi,
  );
  multi.stop();
  return result;
}

function ownCpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Only Linux tells. */
function helperCpuMs() {
  const helper = readFileSync(`/proc/self/task/${process.pid}/children`, 'utf8').trim();
  return Number.parseInt(readFileSync(`/proc/${helper}/schedstat`, 'utf8'), 10) / 1e6;
}

/** The percentage of a core that `cpuMs` grows by, once start-up is over. */
async function idleShare({ format, wait = sleep, afterMs = 2000, cpuMs = ownCpuMs } = {}) {
  for (const bar of open(new Manager({ defaults: { format } }))) bar.update(1000);
  await wait(afterMs);
  const [before, start] = [cpuMs(), performance.now()];
  await wait(20_000);
  return (100 * (cpuMs() - before)) / (performance.now() - start);
}

function frame(format, frames = FRAMES) {
  const bars = open(new Manager({ refreshMs: 1e6, helperThread: false, defaults: { leave: false, format } }));
  return frameMs(
    bars,
    (bar) => bar.update((17 * FRAMES) / frames),
    () => bars[0].refresh(),
    frames,
  );
}

const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

const variants = {
  frame,
  'warm frame': () => frame(undefined, 17 * FRAMES),
  'modern frame': () => frame(presets.modern),
  'cli-progress frame': () =>
    withCliProgress((bars, multi) =>
      frameMs(
        bars,
        (bar) => bar.increment(17),
        () => multi.update(),
      ),
    ),
  bytes: () => stream(open(new Manager()), (bar, amount) => bar.update(amount)),
  'cli-progress bytes': () => withCliProgress((bars) => stream(bars, (bar, amount) => bar.increment(amount))),
  memory() {
    const manager = new Manager({ defaults: { leave: false } });
    manager.counter().update();
    globalThis.gc();
    const before = process.memoryUsage().heapUsed;
    const bars = open(manager);
    for (const bar of bars) bar.update();
    globalThis.gc();
    return (process.memoryUsage().heapUsed - before) / bars.length;
  },
  async child() {
    const parent = new Manager().counter(size);
    const each = await nanosecondsEach(size, () => {
      for (let index = 0; index < size; index++) parent.counter({ total: 10, desc: 'child' }).close();
    });
    return each / 1000;
  },
  idle: idleShare,
  'idle, later': () => idleShare({ afterMs: 90_000 }),
  'idle, helper': () => idleShare({ cpuMs: helperCpuMs }),
  spinning: () => idleShare({ format: presets.modern }),
  'spinning, blocked': () => idleShare({ format: presets.modern, wait: block }),
};

report(await variants[variant]());
