import { parentPort, workerData } from 'node:worker_threads';
import { connect } from 'footlights/worker';

function loop(counter, count) {
  for (let index = 0; index < count; index++) counter.update(1);
}

const { port, size } = workerData;
const counter = connect(port).counter(size);
const start = performance.now();
loop(counter, size);
parentPort.postMessage(((performance.now() - start) * 1e6) / size);
