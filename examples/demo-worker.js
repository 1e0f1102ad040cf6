// A worker thread of demo.js.
import { createReadStream } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { brotliCompressSync, constants } from 'node:zlib';
import { connect } from 'footlights/worker';

const progress = connect(workerData.port);
const params = { [constants.BROTLI_PARAM_QUALITY]: 9, [constants.BROTLI_PARAM_LGWIN]: 16 };

for (const { path, name, desc, total } of workerData.samples) {
  const blocks = createReadStream(path, { end: total - 1, highWaterMark: 2 ** 17 });
  let packed = 0;
  for await (const block of progress.track(blocks, { desc, unit: 'bytes', total, weight: (b) => b.length })) {
    if (Date.now() > workerData.deadline) process.exit(1); // ends only this thread, and its row with it
    packed += brotliCompressSync(block, { params }).length;
  }
  progress.log(`Brotli  ${Math.round((100 * packed) / total)}%`.padEnd(14) + name);
}
