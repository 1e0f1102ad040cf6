import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { Manager, presets, trackMap } from '../../src/index.js';
import { serveProgress } from '../../src/server.js';
import { FakeTerminal } from '../support/fakes.js';
import { ROOT } from '../support/programs.js';
import { eventually } from '../support/wait.js';
import { keepPicture, open, rowsOf, servePage } from './browser.js';

const noticeOf = (page) => page.locator('.footlights-notice').innerText();
const animationsOf = (page) => page.evaluate(() => document.getAnimations().length);
const shows = (page, rows) =>
  eventually(async () => expect(await rowsOf(page)).toEqual(rows.map((row) => expect.stringMatching(row))), 40_000);

async function startExample(port = 0) {
  const child = spawn(process.execPath, [`${ROOT}examples/server-events.js`, String(port)]);
  onTestFinished(() => child.kill('SIGKILL'));
  return { child, url: new URL(String((await once(child.stdout, 'data'))[0])) };
}

/** A server whose `/events` are answered by `site.respond`, which a test may replace, and a page that follows them. */
async function openSite(respond, options) {
  const site = { respond, responses: [] };
  const server = createServer((request, response) => {
    if (request.url !== '/events') return servePage(request, response);
    site.responses.push(response);
    site.respond(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const page = await open(options, `http://127.0.0.1:${server.address().port}/`);
  await page.evaluate(() => {
    window.view = mount(main, '/events');
  });
  return { site, page };
}

function newRun(options = { mode: 'off' }) {
  const manager = new Manager(options);
  const feed = serveProgress(manager);
  onTestFinished(() => {
    feed.close();
    manager.stop();
  });
  return { manager, respond: feed.respond };
}

const EXAMPLE_END = [
  /^! Import 100% 4\/4 .*1 failed$/,
  /^✓ customers/,
  /^✗ invoices 102\/480 rows .*row 103 has no customer$/,
  /^✓ orders/,
  /^✓ stock/,
];

test('the example shows its job on a phone, also to a page that opens after its end', async () => {
  const { url } = await startExample();
  for (const width of [390, 320]) {
    const page = await open({ viewport: { width, height: 500 }, isMobile: true }, url.href);
    await shows(page, EXAMPLE_END);
    await keepPicture(page, `example-${width}`);
    expect(await page.evaluate(() => [innerWidth, visualViewport.scale])).toEqual([width, 1]);
  }
});

test('when the example is killed the page says so and stands still, and then shows its next run', async () => {
  const { child, url } = await startExample();
  const page = await open({ viewport: { width: 390, height: 500 } }, url.href);
  await page.getByText('left').first().waitFor();
  child.kill('SIGKILL');
  await eventually(async () => expect(await noticeOf(page)).toMatch(/^Stale: no update since \d/));
  await keepPicture(page, 'stale');
  expect(await page.getByRole('status').textContent()).toMatch(/^Stale/);
  expect([await animationsOf(page), (await rowsOf(page)).join()]).toEqual([0, expect.not.stringContaining('left')]);
  await startExample(url.port);
  await shows(page, EXAMPLE_END);
  expect(await noticeOf(page)).toBe('');
});

test('a connection that hangs is stale, and is replaced', async () => {
  const { manager, respond } = newRun();
  const job = manager.counter({ desc: 'Job' });
  const { site, page } = await openSite(respond);
  await shows(page, [/^Job/]);
  expect(await animationsOf(page)).toBe(1);
  site.responses[0].socket.cork();
  await eventually(async () => expect(await noticeOf(page)).toMatch(/^Stale/));
  expect(await animationsOf(page)).toBe(0);
  job.close();
  await shows(page, [/^✓ Job/]);
  expect([await noticeOf(page), site.responses.length]).toEqual(['', 2]);
});

test('a job that only waits is still heard from', async () => {
  const { manager, respond } = newRun();
  manager.counter({ desc: 'Later', pending: true });
  const reader = respond().body.getReader();
  for (let list = 0; list < 6; list++)
    expect(new TextDecoder().decode((await reader.read()).value)).toContain('data: [');
  await reader.cancel();
});

test('after a proxy’s error pages, the new run is shown alone', async () => {
  const [first, second] = [newRun(), newRun()];
  for (const desc of ['Build', 'Go live']) first.manager.counter({ desc }).close();
  second.manager.counter({ desc: 'Build' }).fail('no disk');
  const { site, page } = await openSite(first.respond);
  await shows(page, [/^✓ Build/, /^✓ Go live/]);
  site.respond = (response) => response.writeHead(502).end();
  site.responses[0].destroy();
  await eventually(() => expect(site.responses.length).toBeGreaterThan(1));
  expect(await noticeOf(page)).toBe('Not connected');
  site.respond = second.respond;
  await shows(page, [/^✗ Build.*no disk/]);
  await page.evaluate(() => view.unmount());
  await eventually(() => expect(site.responses.at(-1).destroyed).toBe(true));
});

test('a finished job is not stale, and its connection is renewed only if it is silent for a minute', async () => {
  const { manager, respond } = newRun();
  for (let n = 0; n < 1200; n++) manager.counter({ desc: `File ${n}` }).close();
  const { site, page } = await openSite(respond, { prepare: (page) => page.clock.install() });
  await page.getByText('200 more finished').waitFor();
  await page.clock.fastForward(30_000);
  expect([await noticeOf(page), site.responses.length]).toEqual(['', 1]);
  await page.clock.fastForward(31_000);
  await eventually(() => expect(site.responses).toHaveLength(2));
  expect(await page.getByText('200 more finished').count()).toBe(1);
});

async function release(manager) {
  const ignore = () => {};
  const fail = (error) => () => Promise.reject(error);
  const compilerError = new Error('a.ts(3,7): not a number\n  const n = "a";\n        ^', {
    cause: 'tsc ended with 2',
  });
  const build = async (step) => {
    await step.step('Quick', ignore);
    await step.step('api', (api) => api.step('Compile', fail(compilerError)));
  };
  await manager.step('Build', build).catch(ignore);
  const fetchFile = (name) => (name === 'b.zip' ? name : Promise.reject(new Error('404 Not Found')));
  await trackMap(['a.zip', 'b.zip', 'c.zip'], fetchFile, { parent: manager, desc: 'Fetch', settle: true });
  await manager.step('Upload', fail(AbortSignal.abort().reason)).catch(ignore);
  await manager.step('Lint', (step) => step.warn('3 warnings'));
  await manager.step('Docs', (step) => step.skip('unchanged'));
}

test('an early page and a latecomer show the outcomes, paths and errors that the terminal shows', async () => {
  const terminal = new FakeTerminal(100, 40);
  const { manager, respond } = newRun({ stream: terminal, defaults: { format: presets.modern } });
  const early = await openSite(respond);
  await release(manager);
  manager.stop();
  const late = await openSite(respond);
  const wordsOf = (text) =>
    text
      .replace(/[━╸╺─]/g, '')
      .replace(/ +\d\S*\/s/g, '')
      .trim()
      .split(/\s+/);
  await eventually(() =>
    expect(terminal.screen.lines.join('\n')).toMatch(/Compile.*tsc ended.*c\.zip.*cancelled.*unchanged/s),
  );
  for (const { page } of [early, late]) {
    await eventually(async () =>
      expect(wordsOf((await rowsOf(page)).join(' '))).toEqual(wordsOf(terminal.screen.lines.join(' '))),
    );
    const compile = page.getByRole('listitem', { level: 3 });
    expect(await compile.innerText()).toContain('not a number\n  const n = "a";\n        ^\n');
  }
  await keepPicture(late.page, 'errors');
});

/** The keys that version 0.2.0 sends. */
const snapshot = (id, desc, state, more) => ({
  ...{ id, desc, state, parentId: null, unit: 'it', count: 1, total: null, initial: 0, min: 0, percentage: null },
  ...{ elapsedMs: 1000, rate: 1, averageRate: 1, remainingMs: null, stateDetail: null, reason: null, isStep: true },
  ...{ leave: null, delayMs: 0, postfix: '', segments: {}, ...more },
});

async function openBare() {
  const page = await open({ prepare: (page) => page.clock.install({ time: 0 }) });
  await page.clock.pauseAt(3_600_000);
  await page.evaluate(() => {
    window.view = mount(main);
  });
  return { page, update: (...list) => page.evaluate((list) => view.update(list), list) };
}

test('bare lists go stale too, at the pace of their sender', async () => {
  const { page, update } = await openBare();
  const noticeAfter = async (ms) => {
    await update(snapshot(1, 'Job', 'running'));
    await page.clock.runFor(ms);
    return (await noticeOf(page)).slice(0, 5);
  };
  const notices = [];
  for (const ms of [100, 4000, 100, 10_000, 10_000, 21_000]) notices.push(await noticeAfter(ms));
  expect(notices).toEqual(['', '', '', 'Stale', '', 'Stale']);
});

test.for([
  ['fails under an old id', snapshot(1, 'Build', 'failed', { reason: 'no disk' }), /^✗ Build.*no disk/],
  ['ends under an old id', snapshot(1, 'Build', 'done', { elapsedMs: 1001 }), /^✓ Build/],
  ['runs under an old id', snapshot(1, 'Build', 'running'), /^Build/],
  ['runs under the id of a row that has gone', snapshot(2, 'Unpack', 'running'), /^Unpack/],
])('in bare lists, a counter that %s begins a new run', async ([, next, row]) => {
  const { page, update } = await openBare();
  const [build, live] = [snapshot(1, 'Build', 'done'), snapshot(3, 'Go live', 'done')];
  await update(build, snapshot(2, 'Unpack', 'done', { leave: false }));
  await update(live);
  await update(live);
  await shows(page, [/^✓ Build/, /^✓ Go live/]);
  await update(next);
  await shows(page, [row]);
});
