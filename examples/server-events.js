// Shows a server's job in a page, over server-sent events. It listens on loopback only, until Ctrl-C.
// Usage: node examples/server-events.js [port]
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Manager } from 'footlights';
import { serveProgress } from 'footlights/server';

const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Import</title>
<main></main>
<script type="module">
  import { mount } from '/footlights-html.js';
  mount(document.querySelector('main'), '/events');
</script>`;

// A real page would get this from its bundler.
const SCRIPT = readFileSync(new URL('browser/html.js', import.meta.resolve('footlights/html')));

const manager = new Manager({ mode: 'off' });
const feed = serveProgress(manager);

const server = createServer((request, response) => {
  const head = (type) => response.writeHead(200, { 'content-type': type, 'cache-control': 'no-store' });
  if (request.url === '/') head('text/html').end(PAGE);
  else if (request.url === '/footlights-html.js') head('text/javascript').end(SCRIPT);
  else if (request.url === '/events') feed.respond(response);
  else response.writeHead(404).end();
});
server.listen(Number(process.argv[2] ?? 0), '127.0.0.1', () =>
  console.log(`http://127.0.0.1:${server.address().port}/`),
);

const job = manager.counter(4, 'Import');
const load = async (table) => {
  // Without `leave`, a row under another goes once it has ended well.
  const rows = job.counter({ desc: table, total: 60 * table.length, unit: 'rows', leave: true });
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
