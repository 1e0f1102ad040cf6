// Downloads in parallel, three at a time, and prints the size of each.
// Usage: node examples/downloads.js [url...]. With no address it serves some files to itself.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { configure, trackMap, trackResponse } from 'footlights';

async function serveSlowly() {
  const server = createServer(async (request, response) => {
    const chunks = 6 * request.url.length;
    response.writeHead(200, { 'content-length': chunks * 65536 });
    for (let sent = 0; sent < chunks; sent++) {
      response.write(Buffer.alloc(65536));
      await sleep(12);
    }
    response.end();
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const names = [
    'runtime.tar',
    'fonts.zip',
    'app.js',
    'manual.pdf',
    'icons.zip',
    'db.sql',
    'translations.json',
    'map.bin',
    'logo.png',
    'notes.md',
  ];
  return names.map((name) => `http://127.0.0.1:${server.address().port}/${name}`);
}

const urls = process.argv.length > 2 ? process.argv.slice(2) : await serveSlowly();

configure({ defaults: { format: 'modern' } });

async function download(url) {
  const name = url.split('/').at(-1) || url;
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${response.status} ${response.statusText}`);
  const body = await trackResponse(response, { desc: name }).arrayBuffer();
  console.log(`${name}: ${body.byteLength} bytes`);
}

// With `settle`, one bad address does not stop the others.
const results = await trackMap(urls, download, { desc: 'Downloads', unit: 'files', concurrency: 3, settle: true });
for (const [index, { status, reason }] of results.entries()) {
  if (status === 'fulfilled') continue;
  console.error(`${urls[index]}: ${(reason.cause ?? reason).message}`);
  process.exitCode = 1;
}
