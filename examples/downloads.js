// Downloads in parallel, three at a time, and prints the size of each.
// Usage: node examples/downloads.js [url...]. With no address it serves some files to itself.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { presets, trackMap, trackResponse } from 'footlights';

async function serveSlowly() {
  const server = createServer(async (request, response) => {
    const chunks = 10 * request.url.length;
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

const format = presets.modern;
await trackMap(
  urls,
  async (url, { parent, signal }) => {
    const response = await fetch(url, { signal });
    if (!response.ok) throw new Error(`${url}: ${response.status}`);
    const name = new URL(url).pathname;
    const body = await trackResponse(response, { parent, desc: name, format }).arrayBuffer();
    console.log(`${name}: ${body.byteLength} bytes`);
  },
  { desc: 'Downloads', unit: 'files', concurrency: 3, format },
);
