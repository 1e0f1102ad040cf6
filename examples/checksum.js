// Checksums a directory tree: an overall bar, a bar for each file in flight, and console.log above them.
// Usage: node examples/checksum.js [directory]
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, join, relative } from 'node:path';
import { Manager } from 'footlights';

const FILES_AT_ONCE = 4;
const root = process.argv[2] ?? 'node_modules';
const manager = new Manager();

function complain(error) {
  console.error(error.message);
  process.exitCode = 1;
}

async function* filesIn(folder) {
  const entries = await readdir(folder, { withFileTypes: true }).catch(complain);
  for (const entry of entries ?? []) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) yield* filesIn(path);
    else if (entry.isFile()) yield path;
  }
}

async function checksum(path, overall) {
  const { size } = await stat(path);
  const bar = overall.counter({ total: size, desc: basename(path), unit: 'bytes' });
  try {
    const hash = createHash('sha256');
    for await (const chunk of createReadStream(path)) {
      hash.update(chunk);
      bar.update(chunk.length);
    }
    console.log(`${hash.digest('hex').slice(0, 16)}  ${JSON.stringify(relative(root, path)).slice(1, -1)}`);
  } finally {
    bar.close();
  }
}

const paths = [];
for await (const path of manager.track(filesIn(root), { desc: 'Listing', unit: 'files', leave: false }))
  paths.push(path);

const overall = manager.counter({ total: paths.length, desc: 'Checksums', unit: 'files' });
const queue = paths.values();
async function work() {
  for (const path of queue) {
    await checksum(path, overall).catch(complain);
    overall.update();
  }
}
await Promise.all(Array.from({ length: FILES_AT_ONCE }, work));
overall.close();
