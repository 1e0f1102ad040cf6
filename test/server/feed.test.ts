import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { Writable } from 'node:stream';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Manager } from '../../src/index.js';
import { serveProgress } from '../../src/server.js';
import { eventually } from '../support/wait.js';

/** `publish()` stands for the end of an interval. */
function serve() {
  const manager = new Manager({ mode: 'off', clock: () => 0 });
  let subscription = null;
  const feed = serveProgress({ subscribe: (...given) => (subscription = manager.subscribe(...given)) });
  onTestFinished(() => {
    feed.close();
    manager.stop();
  });
  return { manager, feed, publish: () => subscription.flush() };
}

const listsIn = (text) => Array.from(text.matchAll(/^data: (\[.*)\n\n/gm), ([, json]) => JSON.parse(json));
const namesIn = (text) => listsIn(text).map((list) => list.map(({ desc, count }) => `${desc} ${count}`));

/** A response whose reader takes nothing until `read()`. Every write fills it. */
function slowResponse() {
  let release = null;
  const response = new Writable({
    highWaterMark: 1,
    write(chunk, _, done) {
      response.text += chunk;
      release = done;
    },
  });
  const read = () => {
    const done = release;
    release = null;
    done?.();
  };
  return Object.assign(response, { text: '', read, writeHead: (status) => (response.status = status) });
}

test('a slow page skips states, holds up no other, and is sent nothing twice', () => {
  const { manager, feed, publish } = serve();
  const [slow, fast] = [slowResponse(), slowResponse()];
  for (const response of [slow, fast]) feed.respond(response);
  const job = manager.counter(3, 'Job');
  for (const name of ['a', 'b', 'c']) {
    manager.counter({ desc: name }).close();
    job.update();
    publish();
    while (fast.writableLength > 0) fast.read();
  }
  expect(namesIn(fast.text).slice(-2)).toEqual([
    ['Job 2', 'b 0'],
    ['Job 3', 'c 0'],
  ]);
  job.close();
  publish();
  for (let turn = 0; turn < 5; turn++) slow.read();
  expect(namesIn(slow.text)).toEqual([[], ['Job 3', 'a 0', 'b 0', 'c 0']]);
});

test('a latecomer gets the rows that are kept, and a count of the others', () => {
  const { manager, feed, publish } = serve();
  manager.counter({ desc: 'Broken' }).fail('no disk');
  for (let n = 0; n < 1200; n++) manager.counter({ desc: `File ${n}` }).close();
  manager.counter({ desc: 'Unwanted', leave: false }).close();
  publish();
  const page = slowResponse();
  feed.respond(page);
  const [names] = namesIn(page.text);
  expect([names.length, names[0], names.at(-1)]).toEqual([1000, 'Broken 0', 'File 1199 0']);
  expect(page.text).toMatch(/^event: omitted\ndata: \{"unfinished":0,"finished":201,"failed":0\}\n\n/);
});

test('any postfix and any label can be sent', () => {
  const { manager, feed, publish } = serve();
  const postfix = { size: 5n };
  postfix.self = postfix;
  manager.counter({ desc: 'a\n\nevent: omitted\r', postfix });
  publish();
  const page = slowResponse();
  feed.respond(page);
  expect(listsIn(page.text)).toMatchObject([
    [{ desc: 'a\n\nevent: omitted\r', postfix: expect.stringMatching(/^size=5, /) }],
  ]);
});

test('an idle connection gets a few bytes a minute, and one that has closed gets none', () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => vi.useRealTimers());
  const { feed } = serve();
  const [page, gone] = [slowResponse(), slowResponse()];
  feed.respond(page);
  feed.respond(gone.destroy());
  page.text = '';
  page.read();
  vi.advanceTimersByTime(30_000);
  expect([page.text, gone.text]).toEqual(['event: alive\ndata:\n\n', '']);
  page.emit('close');
  expect(vi.getTimerCount()).toBe(0);
});

test('a response that other code has ended throws nothing into the program', async () => {
  const { manager, feed, publish } = serve();
  const page = slowResponse();
  feed.respond(page);
  page.read();
  page.end();
  manager.counter({ desc: 'Job' });
  publish();
  await new Promise((resolve) => page.on('close', resolve));
  expect([page.errored.code, namesIn(page.text)]).toEqual(['ERR_STREAM_WRITE_AFTER_END', [[]]]);
});

test('close() sends the last state and lets the server close', async () => {
  const { manager, feed } = serve();
  const server = createServer((_, response) => feed.respond(response));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const [response] = await once(get(`http://127.0.0.1:${server.address().port}`, { agent: false }), 'response');
  let text = '';
  response.on('data', (chunk) => (text += chunk));
  manager.counter({ desc: 'Job' }).close();
  feed.close();
  await once(server.close(), 'close');
  await eventually(() => expect(listsIn(text).at(-1)).toMatchObject([{ desc: 'Job', state: 'done' }]));
  const late = slowResponse();
  feed.respond(late);
  expect([late.status, late.writableEnded, feed.respond().status]).toEqual([503, true, 503]);
});

test('a Response holds the same events, at the pace of its reader', async () => {
  const { manager, feed, publish } = serve();
  const [response, left] = [feed.respond(), feed.respond()];
  await left.body.cancel();
  const job = manager.counter(100, 'Job');
  for (let n = 0; n < 100; n++) {
    job.update();
    publish();
  }
  feed.close();
  expect(response.headers.get('content-type')).toBe('text/event-stream');
  expect(namesIn(await response.text())).toEqual([[], ['Job 100']]);
});

test('bad input is named', () => {
  expect(() => serveProgress({})).toThrow('a manager');
  expect(() => serve().feed.respond(new Request('http://127.0.0.1/'))).toThrow('a server’s response');
  expect(() => serve().feed.respond(undefined)).toThrow('a server’s response');
});
