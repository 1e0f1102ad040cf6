import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { eventsOf, launch } from '../support/events.js';
import { inFile } from '../support/fakes.js';
import { blockOf } from '../support/pages.js';
import { project, run } from '../support/programs.js';
import { eventually } from '../support/wait.js';

const FAILING = `
  import { step } from 'footlights';
  console.log('not JSON');
  await step('Build', async () => {
    await step('cli', () => {});
    await step('api', () => { throw new Error('2 assertions'); });
  });`;

test('JSON mode writes a start, progress at the plain interval, and an end', () => {
  const { manager, clock, file } = inFile({ mode: 'json', plainIntervalMs: 1000 });
  const bar = manager.counter({ desc: 'Load' }).counter({ desc: 'users', total: 30n, postfix: { big: 1n } });
  for (clock.now = 100; clock.now <= 2500; clock.now += 100) bar.update();
  bar.close();
  const own = eventsOf(file.text).filter(({ desc }) => desc === 'users');
  expect(own.map(({ event, count, elapsedMs }) => [event, count, elapsedMs])).toEqual([
    ['start', 0, 0],
    ['progress', 10, 1000],
    ['progress', 20, 2000],
    ['end', 25, 2600],
  ]);
  expect(own[1]).toMatchObject({
    footlights: 1,
    path: ['Load', 'users'],
    total: 30,
    rate: expect.closeTo(10),
    pid: process.pid,
  });
  expect(new Date(own[1].time).toISOString()).toBe(own[1].time);
});

test('status rows and a failed row’s tail have a form', () => {
  const { manager, clock, file } = inFile({ mode: 'json' });
  const status = manager.status('Connecting');
  clock.now = 1000;
  status.text = 'Ready';
  const row = manager.counter({ desc: 'Test' });
  const output = new PassThrough();
  row.tail(output, { lines: 1 });
  output.emit('data', 'one\ntwo\n');
  row.fail(new Error('no'));
  expect(eventsOf(file.text)).toMatchObject([
    { event: 'start', desc: 'Connecting', style: { status: {} } },
    { event: 'progress', path: ['Ready'] },
    { event: 'start', desc: 'Test' },
    { event: 'end', state: 'failed', error: 'no', output: ['one', 'two'] },
  ]);
});

test('a line fires no CI command and no control, and parses to the same text', () => {
  const { manager, file } = inFile({ mode: 'json' });
  const desc = '\n::error::a ###[stop-commands]b ##vso[c ##teamcity[d \x9b2J\x1b[2J\u2028\u202e';
  manager.counter({ desc }).close();
  expect(file.text).not.toMatch(/::|##|[\x1b\x9b\u2028\u202e]/);
  expect(eventsOf(file.text).map((event) => event.desc)).toEqual([desc, desc]);
});

test('log() has an event, and still goes to stdout', async () => {
  const where = project(`import { getManager } from 'footlights'; getManager().log('hello');`);
  const { stdout, stderr } = await run('FOOTLIGHTS_MODE=json node main.mjs', where);
  expect([stdout, eventsOf(stderr)]).toMatchObject(['hello\n', [{ event: 'log', text: 'hello', path: [] }]]);
});

test('the pipe command obeys JSON mode', async () => {
  const { stdout, stderr } = await run('seq 3 | FOOTLIGHTS_MODE=json footlights --desc Lines', project());
  expect([stdout, eventsOf(stderr)]).toMatchObject([
    '1\n2\n3\n',
    [{ event: 'start' }, { event: 'end', path: ['Lines'], count: 3, state: 'done' }],
  ]);
});

test('the jq line of the docs names what failed', async () => {
  const command = blockOf('docs/events.md', 'sh', 'jq').replace('build.js', 'main.mjs');
  expect((await run(command, project(FAILING))).stdout).toBe('Build > api\nBuild\n');
});

test('FOOTLIGHTS_EVENTS gets the same events, appended beside what is shown', async () => {
  const where = project(FAILING);
  writeFileSync(join(where.path, 'job'), '{"id":"earlier"}\n');
  const { stderr } = await run('FOOTLIGHTS_EVENTS=job node main.mjs', where);
  expect(stderr).toMatch(/^✗ Build › api .*2 assertions$/m);
  const json = (await run('FOOTLIGHTS_MODE=json node main.mjs 2>&1 | grep ^{', where)).stdout;
  const outline = (events) => events.map(({ event, path, state }) => [event, path, state]);
  const [earlier, ...events] = eventsOf(readFileSync(join(where.path, 'job'), 'utf8'));
  expect([earlier, events.pop()]).toMatchObject([{ id: 'earlier' }, { event: 'exit', code: 1 }]);
  expect(outline(events)).toEqual(outline(eventsOf(json)));
});

test.each([
  ['waits', `await gate('end')`],
  ['counts without yielding', `for (const other = getManager().counter(); !isOpen('end'); block(20)) other.update()`],
])('the file gets the last count of a program that then %s, in off mode too', async (_name, rest) => {
  const where = project(`
    import { getManager } from 'footlights';
    const bar = getManager().counter({ desc: 'bar' });
    process.chdir('/');
    for (let i = 0; i < 30; i++) { bar.update(); block(1); }
    ${rest};`);
  const job = launch('FOOTLIGHTS_MODE=off FOOTLIGHTS_EVENTS=job node main.mjs', where);
  await eventually(() =>
    expect(readFileSync(join(where.path, 'job'), 'utf8')).toMatch(/"progress".*"bar".*"count":30,/),
  );
  where.open('end');
  expect([await job.ended, job.stderr]).toEqual([[0, null], '']);
});

test.each(['no/such/folder', '.', 'fifo'])(
  'with the file %s there is one warning, and the program goes on',
  async (path) => {
    const where = project(
      `import { track } from 'footlights'; for (const desc of 'ab') for (const _ of track([1], { desc }));`,
    );
    const { code, stderr } = await run(`mkfifo fifo; FOOTLIGHTS_EVENTS=${path} node main.mjs`, where);
    expect([code, stderr.match(/FOOTLIGHTS_EVENTS is ignored/g).length, stderr.match(/^[ab]: 100%/gm).length]).toEqual([
      0, 1, 2,
    ]);
  },
);

test('a library’s events nest under the step around the call, in a worker too, and show nowhere else', async () => {
  const where = project({
    library: blockOf('docs/events.md', 'js'),
    main: `
      import { once } from 'node:events';
      import { Worker } from 'node:worker_threads';
      import { step } from 'footlights';
      import { indexPages } from './library.mjs';
      indexPages(['before']);
      await Promise.all([2, 3].map((n) => step('Site ' + n, async () => { await sleep(1); indexPages(Array(n)); })));
      indexPages(['after']);
      await step('Pool', (pool) => {
        const port = pool.createPort();
        return once(new Worker('./worker.mjs', { workerData: port, transferList: [port] }), 'exit');
      });`,
    worker: `
      import { workerData } from 'node:worker_threads';
      import { connect } from 'footlights/worker';
      import { indexPages } from './library.mjs';
      connect(workerData).step('Task', () => indexPages(Array(4)));`,
  });
  const ends = eventsOf((await run('FOOTLIGHTS_MODE=json node main.mjs', where)).stderr).filter(
    ({ event, desc }) => event === 'end' && desc === 'Index',
  );
  expect(ends.map(({ path, count, state }) => `${path} ${count} ${state}`)).toEqual([
    'Site 2,Index 2 done',
    'Site 3,Index 3 done',
    'Pool,Task,Index 4 done',
  ]);
});

test.each(['reason', 'error'])('a library may give an Error as the %s', async (key) => {
  const where = project(`
    import { channel } from 'node:diagnostics_channel';
    import { step } from 'footlights';
    step('Work', () => channel('footlights').publish({ id: 1, desc: 'Index', state: 'failed', ${key}: new Error('why') }));`);
  expect((await run('node main.mjs', where)).stderr).toMatch(/✗ Work › Index .* why\n! Work .* 1 failed\n$/);
});

test('a library’s bad event is a warning, and never thrown into the program', async () => {
  const where = project(`
    import { channel } from 'node:diagnostics_channel';
    import { step } from 'footlights';
    step('Work', () => { for (const event of [null, { get id() { throw new Error('oops'); } }]) channel('footlights').publish(event); });`);
  const { code, stderr } = await run('node main.mjs', where);
  expect([code, stderr.match(/Event \d .* skipped: .*/g)]).toEqual([
    0,
    [expect.stringContaining('but is null'), expect.stringContaining('oops')],
  ]);
});
