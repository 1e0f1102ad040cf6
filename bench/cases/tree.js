// Each child counts the time, so a count says how old it is.
import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { getManager, run } from 'footlights';
import { report, size, variant } from './support.js';

const ROWS = 10;
const UPDATE_MS = 50;
/** On few cores, so many processes take this long to start and be optimized. */
const WARM_UP_MS = 25_000;
const MEASURED_MS = 10_000;

const isBar = ({ desc }) => desc === 'bar';

async function load() {
  const before = process.cpuUsage();
  await sleep(MEASURED_MS);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / MEASURED_MS / 10;
}

/** How long a count has been out of date when the next frame replaces it. */
async function age() {
  const ages = [];
  let shown = [];
  const unsubscribe = getManager().subscribe((counters) => {
    const now = Date.now();
    for (const { count } of shown) ages.push(now - (count + UPDATE_MS));
    shown = counters.filter(isBar);
  });
  await sleep(MEASURED_MS);
  unsubscribe();
  return ages.sort((a, b) => a - b)[Math.floor(ages.length * 0.99)];
}

if (variant === 'child') {
  const bars = Array.from({ length: ROWS }, () => getManager().counter({ desc: 'bar', initial: Date.now() }));
  const parent = process.ppid;
  setInterval(() => {
    if (process.ppid !== parent) process.exit();
    for (const bar of bars) bar.set(Date.now());
  }, UPDATE_MS);
} else {
  const controller = new AbortController();
  setMaxListeners(size, controller.signal);
  const child = () =>
    run(process.execPath, [process.argv[1], '', 'child'], { desc: 'child', signal: controller.signal });
  const ended = Promise.allSettled(Array.from({ length: size }, child));
  await new Promise((resolve) => {
    const unsubscribe = getManager().subscribe((counters) => {
      if (counters.filter(isBar).length === size * ROWS) resolve(unsubscribe());
    });
  });
  await sleep(WARM_UP_MS);
  report(await { load, age }[variant]());
  controller.abort();
  await ended;
}
