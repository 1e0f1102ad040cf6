import { describe, expect, test } from 'vitest';
import { project, run } from '../support/programs.js';
import { inShell } from '../support/shell.js';
import { eventually } from '../support/wait.js';

const MAIN = `
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { Manager } from 'footlights';
const manager = new Manager({ defaults: { format: '{desc} {n}/{total}{postfix}' } });
const start = (source = manager, data) => {
  const port = source.createPort();
  return new Worker(new URL('worker.mjs', import.meta.url), { workerData: { port, ...data }, transferList: [port] });
};
`;
const WORKER = `
import { workerData } from 'node:worker_threads';
import { connect, connectCounter } from 'footlights/worker';
const progress = connect(workerData.port);
`;
const programs = (main, worker) => ({ main: MAIN + main, worker: WORKER + worker });
const showsRows = (shell, rows) => eventually(() => expect(shell.rows.slice(-rows.length)).toEqual(rows));

test('a worker that counts to 777 and then blocks shows 777, its text and its log, under its parent', async () => {
  const shell = await inShell(
    programs(
      `await once(start(manager.counter(1, 'main')), 'exit');`,
      `const bar = progress.counter(1000, 'w');
      for (let i = 1; i <= 777; i++) { bar.update(); bar.postfix = { i }; }
      bar.counter(5, 'c').pause();
      progress.status('busy');
      for (const word of ['one', 'two']) progress.log(word);
      gateSync('end');`,
    ),
  );
  await showsRows(shell, ['main  0/1', '  w   777/1000, i=777', '    c 0/5 paused', '  busy']);
  await eventually(() => expect(shell.output.slice(0, 2)).toEqual(['one', 'two']));
  shell.open('end');
  expect(await shell.status()).toBe(0);
});

test('a worker that blocks after fast work shows its exact counts, totals and segments', async () => {
  const shell = await inShell(
    programs(
      `await once(start(), 'exit');`,
      `import { range } from 'footlights';
      const plain = progress.counter(1e6, 'plain');
      const parts = progress.counter({ total: 1e6, segments: { ok: {} }, format: 'parts {n} {ok}' });
      const items = Array.from({ length: 1e6 }, (_, index) => index);
      const [array, numbers] = [progress.track(items, { desc: 'array' }), progress.track(range(1e6), { desc: 'range' })];
      for (let done = 0; done < 345_678; done++) plain.update();
      for (let done = 0; done < 234_567; done++) parts.segment('ok').update();
      for (let done = 0; done <= 123_456; done++) numbers.next();
      for (let done = 0; done < 456_789; done++) array.next();
      gateSync('grow');
      items.push(0);
      array.next();
      gateSync('end');`,
    ),
  );
  const rows = (array) => ['plain 345678/1000000', 'parts 234567 234567', `array ${array}`, 'range 123456/1000000'];
  await showsRows(shell, rows('456788/1000000'));
  shell.open('grow');
  await showsRows(shell, rows('456789/1000001'));
  shell.open('end');
});

test('the manager’s default total, desc and postfix hold until a worker sets its own', async () => {
  const shell = await inShell(
    programs(
      `const defaults = { format: '{desc}|{n}/{total}{postfix}', total: 8, desc: 'job', postfix: 'new' };
      await once(start(new Manager({ defaults })), 'exit');`,
      `const bars = [{}, {}, {}, { total: null }].map((options) => progress.counter(options));
      for (const bar of bars) bar.update();
      bars[1].total = 9;
      Object.assign(bars[2], { total: null, desc: '', postfix: '' });
      gateSync('end');
      for (const bar of bars) bar.close();`,
    ),
  );
  await showsRows(shell, ['job|1/8, new', 'job|1/9, new', '   |1/?', 'job|1/?, new']);
  shell.open('end');
  await shell.status();
  expect(shell.output).toEqual(['job|1/8, new', 'job|1/9, new', '   |1/?', 'job|1/?, new']);
});

test('while the main thread is in a synchronous loop, workers’ bars and logs keep coming', async () => {
  const shell = await inShell(
    programs(
      `start(); const own = manager.counter({ format: 'main' }); while (!isOpen('end')) own.update();`,
      `const bar = progress.counter(9, 'w'); bar.update(); gateSync('more'); bar.update(); progress.log('logged'); gateSync('end');`,
    ),
  );
  await showsRows(shell, ['main', 'w 1/9']);
  shell.open('more');
  await showsRows(shell, ['main', 'w 2/9']);
  await shell.sees('logged');
  shell.open('end');
});

test('updates and text changes send no messages, so a blocked main thread builds no queue', async () => {
  const { stdout } = await run(
    'node main.mjs',
    project(`
      import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
      import { connect } from 'footlights/worker';
      const { port1, port2 } = new MessageChannel();
      const bar = connect(port2).counter();
      for (let i = 0; i < 50_000; i++) { bar.update(); bar.desc = 'file ' + i; bar.total = i; }
      while (receiveMessageOnPort(port1)) console.log('message');`),
  );
  expect(stdout).toBe('message\nmessage\n');
});

test('many workers add to one counter, exactly, beyond 2^32, in segments too', async () => {
  const { stderr } = await run(
    'node main.mjs',
    project(
      programs(
        `const sum = manager.counter({ segments: { odd: {} }, format: '{n} {odd}' });
        await Promise.all([1, 2, 3, 4].map(() => once(start(manager, { sum: sum.share() }), 'exit')));
        sum.update();`,
        `const sum = connectCounter(workerData.sum); const odd = sum.segment('odd');
        for (let i = 0; i < 100_000; i++) { sum.update(100_000); odd.update(); sum.update(0.25); }`,
      ),
    ),
  );
  expect(stderr).toBe('40000500001 400000\n');
});

test('tracked loops, segments, fields, reset and fail work from a worker', async () => {
  const { stderr, stdout } = await run(
    'node main.mjs',
    project(
      programs(
        'start();',
        `for (const _ of progress.track([1, 2], { desc: 'outer' })) for (const _ of progress.track([1], { desc: 'inner' }));
        const tests = progress.counter({ segments: { ok: {}, bad: {} }, fields: { at: undefined }, format: '{n} {ok} {bad} {at}', report: { to: (line) => progress.log(line), first: true, format: 'first' } });
        tests.update(50); tests.reset();
        tests.segment('ok').update(3); tests.move('ok', 'bad'); tests.fields.at = 'y'.repeat(600); tests.fields.at = 10n;
        tests.fail(new Error('red'));`,
      ),
    ),
  );
  expect([stderr, stdout]).toEqual(['outer 2/2\n3 2 1 10 failed: red\n', 'first\nfirst\n']);
});

test('nothing sent before a worker ends is lost when stop follows at once', async () => {
  const { stdout, stderr } = await run(
    'node main.mjs',
    project(
      programs(
        `start(); gateSync('sent'); manager.stop(); process.exit();`,
        `import { writeFileSync } from 'node:fs';
        const bar = progress.counter(2000, 'w');
        for (let i = 0; i < 2000; i++) { progress.log('line ' + i); bar.update(); }
        bar.close(); writeFileSync('gate-sent', '');`,
      ),
    ),
  );
  expect(stdout.trim().split('\n')).toEqual(Array.from({ length: 2000 }, (_, index) => `line ${index}`));
  expect(stderr).toBe('w 2000/2000\n');
});

describe('a worker that ends early', () => {
  test.each([
    ['throws', `throw new Error('boom');`, ''],
    ['exits', 'process.exit(3);', ''],
    ['is terminated', 'for (;;);', `await gate('kill'); await worker.terminate();`],
  ])('and %s leaves its counters at their last count', async (_name, ending, action) => {
    const shell = await inShell(
      programs(
        `const worker = start().on('error', () => {}); ${action} await gate('end');`,
        `progress.counter(2, 'whole').update(2); progress.counter(9, 'part').update(4); ${ending}`,
      ),
    );
    await shell.sees('4/9');
    shell.open('kill');
    await eventually(() => expect([shell.output, shell.reserved]).toEqual([['whole 2/2', 'part  4/9 stopped'], 0]));
    shell.open('end');
    expect(await shell.status()).toBe(0);
  });
});

test('an unused port keeps nothing alive, and after stop a worker’s bars are dropped and its lines are not', async () => {
  const result = await run(
    'node main.mjs',
    project(
      programs(
        'manager.createPort(); start(); manager.stop();',
        `const bar = progress.counter(); bar.update(); bar.close(); progress.log('late');`,
      ),
    ),
  );
  expect(result).toMatchObject({ code: 0, stdout: 'late\n', stderr: '' });
});

const RELEASE_WHEN_READ = `manager.subscribe((counters) => {
  if (!counters.some(({ desc, state }) => desc === 'grandchild' && state === 'done')) return;
  Atomics.store(done, 1, 1);
  Atomics.notify(done, 1);
});`;
const READ_AT_THE_END = 'Atomics.wait(done, 0, 0); manager.stop();';

// Rows that end within one frame are written parent first.
test.each([
  ['as they come', RELEASE_WHEN_READ, 'Atomics.wait(done, 1, 0), bar.close()', '  grandchild 0/?\nchild 0/?\n'],
  ['after it has closed their parent', READ_AT_THE_END, 'bar.close()', 'child 0/?\n  grandchild 0/?\n'],
  ['after it has stopped', READ_AT_THE_END, 'bar.close(), progress.stop()', 'child 0/?\n  grandchild 0/?\n'],
])('a worker can pass a port on to one of its own, whose messages are read %s', async (_name, wait, ending, lines) => {
  const { stderr } = await run(
    'node main.mjs',
    project(
      programs(
        `const done = new Int32Array(new SharedArrayBuffer(8)); start(manager, { done }); ${wait}`,
        `import { Worker } from 'node:worker_threads';
        const { name, done } = workerData;
        const bar = progress.counter({ desc: name ?? 'child', leave: true });
        if (name) bar.close();
        else {
          const port = bar.createPort();
          const options = { workerData: { port, name: 'grandchild' }, transferList: [port] };
          new Worker(new URL(import.meta.url), options).on('exit', () => {
            ${ending};
            Atomics.store(done, 0, 1);
            Atomics.notify(done, 0);
          });
        }`,
      ),
    ),
  );
  expect(stderr).toBe(lines);
});

test('lines from a worker wait while the terminal is lent out', async () => {
  const { stdout } = await run(
    'node main.mjs',
    project(
      programs(
        `await manager.suspend(async () => { await once(start(), 'exit'); await sleep(0); console.log('editor'); });`,
        `progress.log('worker');`,
      ),
    ),
  );
  expect(stdout).toBe('editor\nworker\n');
});

test.each([
  ['that stop their connection', 'progress.stop();'],
  ['that do not', ''],
])('Piscina runs 10,000 tasks %s, with a port each and flat memory', async (_name, ending) => {
  const { stdout, stderr } = await run(
    'node --expose-gc main.mjs',
    project({
      main: `
        import Piscina from 'piscina';
        import { Manager, trackMap } from 'footlights';
        const pool = new Piscina({ filename: new URL('task.mjs', import.meta.url).href, maxThreads: 2 });
        const manager = new Manager({ mode: 'off' });
        let sum = 0;
        manager.subscribe((all) => { for (const { desc, state, count } of all) if (desc === 'task' && state === 'done') sum += count; });
        async function heapAfter(tasks) {
          await trackMap(Array(tasks).keys(), () => { const port = manager.createPort(); return pool.run({ port }, { transferList: [port] }); }, { parent: manager, concurrency: 8 });
          await sleep(0); gc();
          return process.memoryUsage().heapUsed;
        }
        const [before, after] = [await heapAfter(2000), await heapAfter(8000)];
        manager.stop();
        console.log(JSON.stringify({ sum, growth: after - before }));`,
      task: `
        import { connect } from 'footlights/worker';
        export default ({ port }) => {
          const progress = connect(port); const bar = progress.counter(3, 'task'); bar.update(3); bar.close(); ${ending}
        };`,
    }),
  );
  expect(stderr).toBe('');
  expect(JSON.parse(stdout).sum).toBe(30_000);
  expect(JSON.parse(stdout).growth).toBeLessThan(3_000_000);
});

test('a connection still works, under its parent, after hundreds of newer ones', async () => {
  const { stdout, stderr } = await run(
    'node main.mjs',
    project(`${MAIN}
      import { connect } from 'footlights/worker';
      const parent = manager.counter({ desc: 'parent' });
      const [idle, busy] = [connect(parent.createPort()), connect(manager.createPort()).counter(2, 'busy')];
      for (let i = 0; i < 300; i++) connect(manager.createPort());
      idle.log('logged'); idle.counter({ desc: 'late', leave: true }).close();
      busy.update(2); busy.close();`),
  );
  expect([stdout, stderr.split('\n').toSorted()]).toEqual(['logged\n', ['', '  late 0/?', 'busy 2/2', 'parent 0/?']]);
});

describe('bad input', () => {
  test('a malformed message and another version are each reported once, and the manager goes on', async () => {
    const { code, stderr, stdout } = await run(
      'node main.mjs',
      project(
        programs(
          'start();',
          `const bodies = [{ type: 'open' }, { type: 'open', options: { total: 'x' } }, { type: 'log' }, { type: 'port' }, { type: 'other' }];
          for (const junk of [null, 'text', { footlights: 2 }, { footlights: 3 }, ...bodies.map((body) => ({ footlights: 1, ...body }))]) workerData.port.postMessage(junk);
          progress.log('alive');`,
        ),
      ),
    );
    expect([code, stdout]).toEqual([0, 'alive\n']);
    expect(stderr.match(/FootlightsWarning.*/g)).toEqual([
      expect.stringContaining('malformed'),
      expect.stringContaining('version 2'),
    ]);
  });

  test('what cannot cross a thread is refused at the call, with the way out', async () => {
    const { stdout } = await run(
      'node main.mjs',
      project(
        programs(
          'start();',
          `const bar = progress.counter({ leave: false });
          const tries = [() => progress.counter({ format: () => '' }), () => progress.counter({ format: [{ render: () => '' }] }), () => { bar.fields.f = () => 1; }, () => bar.share(), () => connect(), () => connect({}), () => connectCounter({})];
          for (const attempt of tries) try { attempt(); } catch (error) { progress.log(error.message); }`,
        ),
      ),
    );
    const causes = [
      /must be a template/,
      /widget.*Use a template string/,
      /"f".*Assign its value/,
      /use createPort/,
      /needs the port/,
      /one from createPort/,
      /counter\.share\(\)/,
    ];
    expect(stdout.trim().split('\n')).toEqual(causes.map((cause) => expect.stringMatching(cause)));
  });

  test('a Manager in a worker prints plain lines, and says once how to connect', async () => {
    const shell = await inShell(
      programs(
        'start();',
        `import { Manager } from 'footlights'; new Manager(); new Manager().counter({ format: 'plain row' }).close();`,
      ),
    );
    await shell.status();
    expect(shell.output).toContain('plain row');
    expect(shell.text.match(/connect\(\) from "footlights\/worker"/g)).toHaveLength(1);
  });
});
