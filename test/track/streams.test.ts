import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, createWriteStream, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { PassThrough, Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { trackResponse, trackStream, trackWebStream } from '../../src/index.js';
import { onScreen } from '../support/fakes.js';
import { project, run, temporaryFolder } from '../support/programs.js';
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

const tracked = (options) => trackStream({ parent: onScreen().manager, ...options });
const later =
  (error) =>
  (...args) =>
    setImmediate(args.at(-1), error);

test.each([
  ['its last write', { write: later(new Error('disk full')) }],
  ['its final flush', { write: later(), final: later(new Error('disk full')) }],
])('a destination that fails in %s fails the bar', async (_name, methods) => {
  const stage = tracked();
  await expect(pipeline([Buffer.alloc(10)], stage, new Writable(methods))).rejects.toThrow('disk full');
  expect(stage.counter.snapshot()).toMatchObject({ count: 10, state: 'failed', reason: 'disk full' });
});

test('with pipe(), a destination that closes early fails the bar, and one that was unpiped does not', async () => {
  const [stage, left, closing] = [tracked(), new PassThrough(), new PassThrough()];
  stage.pipe(left);
  stage.pipe(closing);
  stage.unpipe(left);
  await once(left.destroy(), 'close');
  expect(stage.counter.snapshot().state).toBe('running');
  await once(closing.destroy(), 'close');
  expect(stage.counter.snapshot().state).toBe('failed');
});

test('an error of the destination that nobody handles still ends the program', async () => {
  const { code, stderr } = await run(
    'node main.mjs',
    project(`
      import { Writable } from 'node:stream';
      import { trackStream } from 'footlights';
      trackStream().end('x').pipe(new Writable({ write: (_chunk, _encoding, done) => done(new Error('disk full')) }));`),
  );
  expect([code, stderr]).toEqual([1, expect.stringContaining("Unhandled 'error' event")]);
});

test.each([
  ['a slow destination', () => [new Writable({ write: later(), final: later() })]],
  ['a destination that is left open', () => [new Writable({ write: later() }), { end: false }]],
  ['a function', () => [(chunks) => Readable.from(chunks).toArray()]],
  ['no destination', () => []],
])('the bar is done when a pipeline into %s is', async (_name, rest) => {
  const stage = tracked();
  await pipeline(Readable.from([Buffer.alloc(10)]), stage, ...rest());
  expect(stage.counter.snapshot()).toMatchObject({ count: 10, state: 'done' });
});

test('a destination that many transfers share keeps none of their listeners', async () => {
  const shared = new Writable({ write: later() });
  const stage = tracked().end('x');
  stage.pipe(shared, { end: false });
  await once(stage, 'close');
  expect(shared.eventNames().filter((name) => shared.listenerCount(name) > 0)).toEqual([]);
});

test('strings stay strings, beside bytes that stay bytes, and both count as bytes', async () => {
  const chunks = ['é', 'text', Buffer.from([0xff, 0xfe]), '漢'];
  const stage = Readable.from(chunks).pipe(tracked());
  expect([await stage.toArray(), stage.counter.count]).toEqual([chunks, 11]);
});

test('a slow reader holds back a source of strings', async () => {
  const stage = tracked();
  Readable.from(Array(1000).fill('x'.repeat(10_000))).pipe(stage);
  await eventually(() => expect(stage.writableNeedDrain).toBe(true));
  expect(stage.counter.count).toBeLessThan(200_000);
});

test('bytes can be read by size or decoded, and a string in another encoding is its bytes', async () => {
  const bytes = tracked();
  bytes.write('6162', 'hex');
  bytes.end('cd');
  expect([bytes.read(3), bytes.counter.count]).toEqual([Buffer.from('abc'), 4]);
  expect(await tracked().setEncoding('hex').end('ab').toArray()).toEqual(['6162']);
});

async function readInto(stream, size) {
  const reader = stream.getReader({ mode: 'byob' });
  const parts = [];
  for (;;) {
    const { done, value } = await reader.read(new Uint8Array(size));
    if (done) return Buffer.concat(parts);
    parts.push(value);
  }
}

test('a response takes a BYOB reader, also after a default one', async () => {
  const url = await serve((response) => response.end(DATA));
  const { body, counter } = trackResponse(await fetch(url), { parent: onScreen().manager });
  const reader = body.getReader();
  const { value: first } = await reader.read();
  reader.releaseLock();
  expect(Buffer.concat([first, await readInto(body, 7000)]).equals(DATA)).toBe(true);
  expect(counter.snapshot()).toMatchObject({ count: DATA.length, state: 'done' });
});

test('a source that can only fill the reader’s buffer is read and counted', async () => {
  let left = 3;
  const pull = (controller) => {
    const { byobRequest } = controller;
    if (left-- === 0) controller.close();
    else byobRequest.view.fill(97);
    byobRequest.respond(left < 0 ? 0 : byobRequest.view.length);
  };
  const stream = trackWebStream(new ReadableStream({ type: 'bytes', pull }), { parent: onScreen().manager });
  expect(String(await readInto(stream, 2))).toBe('aaaaaa');
  expect(stream.counter.snapshot()).toMatchObject({ count: 6, state: 'done' });
});

test('a clone of a response has its status and address, and the body counts once', async () => {
  const url = await serve((response) => response.writeHead(404).end('gone'));
  const response = trackResponse(await fetch(url), { parent: onScreen().manager });
  const clone = response.clone();
  expect([clone.status, clone.ok, clone.url]).toEqual([404, false, url]);
  expect([await clone.text(), await response.text(), response.counter.count]).toEqual(['gone', 'gone', 4]);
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
