// How well would a directory's largest files compress? Steps, nested bars and workers. Nothing is written to disk.
// Usage: node examples/demo.js [directory]
import { once } from 'node:events';
import { createReadStream, lstatSync, opendirSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { Worker } from 'node:worker_threads';
import { createGzip } from 'node:zlib';
import { getManager, step, trackMap, trackStream } from 'footlights';

// These keep the run short, however large the directory is: only the start of the largest files is compressed.
const SEARCH_MS = 2000;
const GZIP_MS = 4000;
const BROTLI_MS = 6000;
const LARGEST = 24;
const SAMPLE_BYTES = 6 * 2 ** 20;

const root = process.argv[2] ?? 'node_modules';
const find = getManager().counter({ desc: 'Find files', unit: 'files', pending: true });
const compress = getManager().counter({ desc: 'Compress', pending: true });

console.log(`Compressing the largest files in ${root}`);
try {
  const files = await step(find, findFiles);
  await step(compress, async () => {
    if (files.length === 0) return compress.skip('nothing to compress');
    const samples = await gzip(files.sort((a, b) => b.size - a.size).slice(0, LARGEST));
    if (samples.length === 0) throw new Error('no file could be read');
    await brotli(samples);
  });
} catch {
  // The failed row has said why.
  process.exitCode = 1;
}

/** Synchronous work, which counts with no total. */
function findFiles() {
  const deadline = Date.now() + SEARCH_MS;
  const files = [];
  let unreadable = 0;
  for (const file of during(SEARCH_MS, walk(root))) {
    if (file.error) unreadable++;
    else if (file.isFile) {
      find.update();
      if (file.size > 0) files.push(file);
    }
  }
  const ending = Date.now() > deadline ? 'enough for a demo' : '';
  if (unreadable > 0) find.warn(`${unreadable} could not be read${ending && `; ${ending}`}`);
  else find.succeed(ending);
  return files;
}

/** A bar for all files. The bar of each stream finds its place under it. */
async function gzip(files) {
  const results = await trackMap(
    during(GZIP_MS, files),
    async ({ path, name, size }) => {
      const desc = name.length > 15 ? `${name.slice(0, 12)}...` : name;
      const total = Math.min(size, SAMPLE_BYTES);
      const bar = trackStream({ desc, total });
      const packed = await pipeline(createReadStream(path, { end: total - 1 }), bar, createGzip(), buffer);
      console.log(`gzip    ${Math.round((100 * packed.length) / total)}%`.padEnd(14) + name);
      return { path, name, desc, total };
    },
    { desc: 'gzip', unit: 'files', total: files.length, concurrency: 3, settle: true, leave: true },
  );
  return results.filter(({ status }) => status === 'fulfilled').map(({ value }) => value);
}

/** A step that adds up the bars that its workers open. */
function brotli(samples) {
  const total = samples.reduce((sum, sample) => sum + sample.total, 0);
  return step({ desc: 'Brotli, 3 workers', unit: 'bytes', sum: true, total }, async (all) => {
    const deadline = Date.now() + BROTLI_MS;
    const exits = [0, 1, 2].map((turn) => {
      const port = all.createPort();
      const workerData = { port, deadline, samples: samples.filter((_, index) => index % 3 === turn) };
      const worker = new Worker(new URL('demo-worker.js', import.meta.url), { workerData, transferList: [port] });
      return once(worker, 'exit');
    });
    const statuses = (await Promise.all(exits)).flat();
    if (statuses.some((status) => status !== 0)) all.warn('out of time');
  });
}

/** The items, until the time is up. */
function* during(ms, items) {
  const deadline = Date.now() + ms;
  for (const item of items) {
    if (Date.now() > deadline) return;
    yield item;
  }
}

/** Everything under a folder, one entry at a time. Links are not followed. */
function* walk(folder) {
  const entries = opendirSync(folder);
  try {
    for (let entry = entries.readSync(); entry; entry = entries.readSync()) {
      const path = join(folder, entry.name);
      try {
        yield { path, name: entry.name, isFile: entry.isFile(), size: lstatSync(path).size };
        if (entry.isDirectory()) yield* walk(path);
      } catch (error) {
        yield { error };
      }
    }
  } finally {
    entries.closeSync();
  }
}
