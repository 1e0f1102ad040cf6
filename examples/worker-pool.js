// Compresses real files in worker threads, with a bar for each worker and one that they all add to.
// Usage: node examples/worker-pool.js [directory]. Nothing is written to disk.
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { gzipSync } from 'node:zlib';

const WORKERS = 3;

if (isMainThread) {
  const { Manager } = await import('footlights');
  const entries = readdirSync(process.argv[2] ?? 'node_modules', { recursive: true, withFileTypes: true });
  const paths = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
  const total = paths.reduce((sum, path) => sum + statSync(path).size, 0);

  const overall = new Manager().counter({ total, desc: 'Compressing', unit: 'bytes' });
  const next = new Int32Array(new SharedArrayBuffer(4));
  const exits = Array.from({ length: WORKERS }, (_, index) => {
    const port = overall.createPort();
    const workerData = { name: `worker ${index + 1}`, paths, next, port, overall: overall.share() };
    return once(new Worker(new URL(import.meta.url), { workerData, transferList: [port] }), 'exit');
  });
  await Promise.all(exits);
  overall.close();
} else {
  const { connect, connectCounter } = await import('footlights/worker');
  const { name, paths, next } = workerData;
  const progress = connect(workerData.port);
  const overall = connectCounter(workerData.overall);
  const files = progress.counter({ desc: name, unit: 'files' });
  let saved = 0;
  for (let index = Atomics.add(next, 0, 1); index < paths.length; index = Atomics.add(next, 0, 1)) {
    const data = readFileSync(paths[index]);
    saved += data.length - gzipSync(data).length;
    overall.update(data.length);
    files.update();
  }
  progress.log(`${name} saved ${saved} bytes in ${files.count} files`);
  files.close();
}
