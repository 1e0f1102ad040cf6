import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { Manager } from 'footlights';
import { cliProgress, nanosecondsEach, report, require, size, variant } from './support.js';

class Bare {
  n = 0;
  update(amount) {
    this.n += amount;
  }
}

function loop(counter, amount, count) {
  for (let index = 0; index < count; index++) counter.update(amount);
}

function plainLoop(counter, count) {
  for (let index = 0; index < count; index++) counter.update();
}

function mixedLoop(counters, count) {
  for (let index = 0; index < count; index++) counters[index & 3].update(1);
}

const timed = (counter, amount = 1) => nanosecondsEach(size, () => loop(counter, amount, size));
const timedBatches = (counter) =>
  nanosecondsEach(size, () => {
    for (let done = 0; done < size; done += 1e6) loop(counter, 1, 1e6);
  });
const timedMix = (counters) => nanosecondsEach(size, () => mixedLoop(counters, size));

async function inWorker(isArray) {
  const port = new Manager().createPort();
  const worker = new Worker(new URL('update-worker.js', import.meta.url), {
    workerData: { port, size, isArray },
    transferList: [port],
  });
  return (await once(worker, 'message'))[0];
}

const variants = {
  bare: () => timed(new Bare()),
  'bare, fractional': () => timed(new Bare(), 0.25),
  'bare, four objects': () => timedMix(Array.from({ length: 4 }, () => new Bare())),
  footlights: () => timed(new Manager().counter(size)),
  'no amount'() {
    const counter = new Manager().counter(size);
    return nanosecondsEach(size, () => plainLoop(counter, size));
  },
  'bare, batches': () => timedBatches(new Bare()),
  batches: () => timedBatches(new Manager().counter(size)),
  fractional: () => timed(new Manager().counter(size), 0.25),
  'no helper thread': () => timed(new Manager({ helperThread: false }).counter(size)),
  'four kinds'() {
    const manager = new Manager();
    const parent = manager.counter(size);
    return timedMix([
      parent,
      parent.counter({ unit: 'bytes' }),
      manager.counter({ disable: true }),
      manager.counter({ segments: { a: {} } }),
    ]);
  },
  async child() {
    const [script, resultPath] = process.argv.slice(1);
    // The releases that these cases also run against have no `run`.
    const { run } = await import('footlights');
    await run(process.execPath, [script, resultPath, 'footlights', String(size)]);
    return JSON.parse(readFileSync(resultPath, 'utf8'));
  },
  worker: () => inWorker(false),
  'worker, array': () => inWorker(true),
  progress() {
    const bar = new (require('progress'))(':bar :percent', { total: size + 1 });
    return nanosecondsEach(size, () => {
      for (let index = 0; index < size; index++) bar.tick(1);
    });
  },
  async 'cli-progress'() {
    const bars = cliProgress();
    const bar = bars.create(size, 0);
    const result = await nanosecondsEach(size, () => {
      for (let index = 0; index < size; index++) bar.increment(1);
    });
    bars.stop();
    return result;
  },
};

report(await variants[variant]());
