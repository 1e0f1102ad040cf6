import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, createWriteStream, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { trackResponse, trackStream, trackWebStream } from '../../src/index.js';
import { onScreen } from '../support/fakes.js';
import { temporaryFolder } from '../support/programs.js';
import { eventually } from '../support/wait.js';

const DATA = randomBytes(300_000);

async function serve(respond) {
  const server = createServer((_request, response) => respond(response));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/file`;
}

test('a file passes through a pipeline unchanged, counted in bytes', async () => {
  const { manager: parent, screen } = onScreen({ defaults: { format: '{n_fmt}' } });
  const [from, to] = ['from', 'to'].map((name) => join(temporaryFolder(), name));
  writeFileSync(from, DATA);
  await pipeline(createReadStream(from), trackStream({ parent }), createWriteStream(to));
  expect([readFileSync(to).equals(DATA), screen.lines]).toEqual([true, ['293KiB']]);
});

test('objects are counted, a slow reader holds the source back, and an error marks the bar', async () => {
  const stage = trackStream({ parent: onScreen().manager, objectMode: true });
  function* endless() {
    for (;;) yield {};
  }
  const stuck = new Writable({ objectMode: true, write() {} });
  const piping = pipeline(Readable.from(endless()), stage, stuck);
  await eventually(() => expect(stage.writableNeedDrain).toBe(true));
  expect(stage.counter.count).toBeLessThan(100);
  const error = new Error('gave up');
  stuck.destroy(error);
  await expect(piping).rejects.toBe(error);
  expect(stage.counter.snapshot()).toMatchObject({ state: 'failed', reason: 'gave up' });
});

test('a Web stream is read only on demand, and a cancel reaches its source', async () => {
  const events = [];
  const pull = (controller) => controller.enqueue(`é${events.push('pull')}`);
  const source = new ReadableStream({ pull, cancel: (reason) => events.push(reason) }, { highWaterMark: 0 });
  const stream = trackWebStream(source, { parent: onScreen().manager });
  const reader = stream.getReader();
  expect((await reader.read()).value).toBe('é1');
  await reader.cancel('enough');
  expect(events).toEqual(['pull', 'enough']);
  expect(stream.counter.snapshot()).toMatchObject({ count: 3, state: 'failed' });
});

test.each([
  ['its Content-Length as the total', DATA, {}, DATA.length],
  ['no total when it is encoded', gzipSync(DATA), { 'content-encoding': 'gzip' }, null],
])('a response has %s', async (_name, body, headers, total) => {
  const url = await serve((response) =>
    response.writeHead(201, { ...headers, 'content-length': body.length }).end(body),
  );
  const response = trackResponse(await fetch(url), { parent: onScreen().manager });
  expect([response.status, response.url]).toEqual([201, url]);
  expect(Buffer.from(await response.arrayBuffer()).equals(DATA)).toBe(true);
  expect(response.counter.snapshot()).toMatchObject({ count: DATA.length, total, state: 'done' });
});

test('a response without a body is done at once', async () => {
  const url = await serve((response) => response.writeHead(204).end());
  expect(trackResponse(await fetch(url), { parent: onScreen().manager }).counter.snapshot().state).toBe('done');
});

test('an aborted download fails with the same error, at the count it reached', async () => {
  const url = await serve((response) => response.writeHead(200, { 'content-length': 5000 }).write(Buffer.alloc(1000)));
  const controller = new AbortController();
  const response = trackResponse(await fetch(url, { signal: controller.signal }), { parent: onScreen().manager });
  const reading = response.arrayBuffer();
  await eventually(() => expect(response.counter.count).toBe(1000));
  controller.abort();
  await expect(reading).rejects.toMatchObject({ name: 'AbortError' });
  expect(response.counter.snapshot()).toMatchObject({ count: 1000, total: 5000, state: 'failed' });
});
