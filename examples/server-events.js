// Shows a server's job in a page, over server-sent events. It listens on loopback only, until Ctrl-C.
// Usage: node examples/server-events.js [port]
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Manager } from 'footlights';

const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="color-scheme" content="light dark">
<title>Import</title>
<main></main>
<script type="module">
  import { mount } from '/footlights-html.js';
  const view = mount(document.querySelector('main'));
  new EventSource('/events').onmessage = (event) => view.update(JSON.parse(event.data));
</script>`;

// A real page would get this from its bundler.
const SCRIPT = readFileSync(new URL('browser/html.js', import.meta.resolve('footlights/html')));

// Each event holds the whole job, so a page that opens late, or that is too slow for some events, misses nothing.
const manager = new Manager({ mode: 'off' });
const latest = new Map();
const pages = new Set();
const send = (page) => page.writableNeedDrain || page.write(`data: ${JSON.stringify([...latest.values()])}\n\n`);
manager.subscribe((counters) => {
  for (const counter of counters) latest.set(counter.id, counter);
  pages.forEach(send);
});

const server = createServer((request, response) => {
  const head = (type) => response.writeHead(200, { 'content-type': type, 'cache-control': 'no-store' });
  if (request.url === '/') head('text/html').end(PAGE);
  else if (request.url === '/footlights-html.js') head('text/javascript').end(SCRIPT);
  else if (request.url !== '/events') response.writeHead(404).end();
  else {
    pages.add(head('text/event-stream'));
    response.on('drain', () => send(response)).on('close', () => pages.delete(response));
    send(response);
  }
});
server.listen(Number(process.argv[2] ?? 0), '127.0.0.1', () =>
  console.log(`http://127.0.0.1:${server.address().port}/`),
);

const job = manager.counter(4, 'Import');
const load = async (table) => {
  const rows = job.counter({ desc: table, total: 60 * table.length, unit: 'rows' });
  const end = table === 'invoices' ? 102 : rows.total;
  while (rows.count < end) {
    await sleep(60);
    rows.update(6);
  }
  if (end < rows.total) rows.fail(`row ${end + 1} has no customer`);
  else rows.close();
  job.update();
};
await Promise.all(['customers', 'invoices', 'orders', 'stock'].map(load));
job.close();
