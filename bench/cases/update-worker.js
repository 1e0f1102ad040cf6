import { parentPort, workerData } from 'node:worker_threads';
import { connect } from 'footlights/worker';

function loop(counter, count) {
  for (let index = 0; index < count; index++) counter.update(1);
}

function sum(items) {
  let total = 0;
  for (const item of items) total += item;
  return total;
}

const { port, size, isArray } = workerData;
const progress = connect(port);
const items = Array.from({ length: isArray ? 1e6 : 0 }, (_, index) => index & 255);
const start = performance.now();
if (isArray) for (let done = 0; done < size; done += items.length) sum(progress.track(items, { leave: false }));
else loop(progress.counter(size), size);
parentPort.postMessage(((performance.now() - start) * 1e6) / size);
