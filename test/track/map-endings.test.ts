import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { run as runCommand, step, trackAllSettled, trackMap } from '../../src/index.js';
import { inFile, visible } from '../support/fakes.js';
import { project, ROOT, run } from '../support/programs.js';

const modern = () => inFile({ defaults: { format: 'modern' } });
const numbers = (length) => Array.from({ length }, (_, index) => index);
const turn = () => new Promise(setImmediate);
const refuse = (message) => Promise.reject(new Error(message));

describe('a map that has failures', () => {
  test('names the first items and counts the rest', async () => {
    const { manager, file } = modern();
    const names = numbers(200).map((n) => `${n}.zip`);
    await trackMap(names, (name, { index }) => index % 8 || refuse(`no ${name}`), {
      parent: manager,
      desc: 'Get',
      settle: true,
    });
    expect(visible(file)).toEqual([
      '✗ Get 200/200 0.0s 25 of 200 failed',
      ...numbers(10).map((n) => `  ${8 * n}.zip: no ${8 * n}.zip`),
      '  and 15 more failed',
    ]);
  });

  test.each([
    [new URL('https://example.com/a'), 'https://example.com/a'],
    ['https://me:s3cret@example.com/a', 'https://example.com/a'],
    [{ url: `https://example.com/a?signature=${'s'.repeat(300)}` }, 'https://example.com/a (index 0)'],
    [{ name: 'users' }, 'users'],
    [{ id: 7 }, '7'],
    [[1, 2], 'index 0'],
  ])('calls the item %o by its name', async (item, label) => {
    const { manager, file } = modern();
    await trackMap([item], () => refuse('why'), { parent: manager, desc: 'Get' }).catch(() => {});
    expect(visible(file)).toEqual([`✗ Get 0/1 0.0s ${label}: why`]);
  });

  test('repeats nothing that a row has told, and names an item that the row does not', async () => {
    const { manager, file } = modern();
    const task = (item) => (item === 'c' ? refuse('404') : step(item === 'a' ? 'Load a' : 'Open', () => refuse('404')));
    await trackMap(['a', 'b', 'c'], task, { parent: manager, desc: 'Get', settle: true });
    expect(visible(file)).toEqual([
      '✗ Get › Load a 0.0s 404',
      '✗ Get › Open 0.0s 404',
      '✗ Get 3/3 0.0s 3 of 3 failed',
      '  b: failed in Open',
      '  c: 404',
    ]);
  });

  const shared = new Error('404');
  test.each([
    ['the same words', (_item, { counter }) => counter.fail('404'), { child: (desc) => ({ desc }) }, []],
    ['one object', (item) => step(`Load ${item}`, () => Promise.reject(shared)), {}, []],
    [
      'one object, with a row for only one',
      (item) => (item === 'c' ? step('Load c', () => Promise.reject(shared)) : Promise.reject(shared)),
      {},
      ['  a: 404', '  b: 404'],
    ],
    [
      'one object, in rows that name none',
      () => step('Load', () => Promise.reject(shared)),
      {},
      [...'abc'].map((item) => `  ${item}: failed in Load`),
    ],
  ])('blames no item on another when they fail with %s', async (_name, task, options, lines) => {
    const { manager, file } = modern();
    await trackMap([...'abc'], task, { parent: manager, desc: 'Get', settle: true, ...options });
    expect(visible(file).filter((line) => line[0] === ' ')).toEqual(lines);
  });

  test('counts a task that fails its own counter and returns', async () => {
    const { manager, file } = modern();
    await trackMap(['a', 'b'], (item, { counter }) => item === 'b' && counter.fail('odd'), {
      parent: manager,
      desc: 'Get',
    });
    expect(visible(file)).toEqual([expect.stringMatching(/^! Get .* 1 failed$/), '  b: odd']);
  });

  test('does not name an item again whose URL ends in its row’s label', async () => {
    const { manager, file } = modern();
    const task = () => step('a.zip', () => refuse('404'));
    await trackMap(['https://example.com/a.zip'], task, { parent: manager, desc: 'Get', settle: true });
    expect(visible(file)).toEqual(['✗ Get › a.zip 0.0s 404', '✗ Get 1/1 0.0s 1 of 1 failed']);
  });

  test('tells cancelled items from failed ones', async () => {
    const { manager, file } = modern();
    const task = async (item) => (item === 'bad' ? refuse('404') : AbortSignal.abort().throwIfAborted());
    const results = await trackMap([...'abcde'], task, { parent: manager, desc: 'Get', settle: true });
    await trackAllSettled(['a', 'bad'].map(task), { parent: manager, desc: 'All' });
    expect(results.map(({ reason }) => reason.name)).toEqual(Array(5).fill('AbortError'));
    expect(visible(file)).toEqual([
      '■ Get 5/5 0.0s cancelled',
      '  cancelled: a, b, c and 2 more',
      '✗ All 2/2 0.0s 1 of 2 failed',
      '  cancelled: index 0',
      '  index 1: 404',
    ]);
  });

  test('trackAllSettled names them by index', async () => {
    const { manager, file } = modern();
    await trackAllSettled([1, refuse('why')], { parent: manager, desc: 'All' });
    expect(visible(file)).toEqual(['✗ All 2/2 0.0s 1 of 2 failed', '  index 1: why']);
  });

  test('tells the same from a worker', async () => {
    const { manager, file } = modern();
    const port = manager.createPort();
    const source = `const { trackMap } = require(${JSON.stringify(`${ROOT}dist/index.cjs`)});
      const parent = require(${JSON.stringify(`${ROOT}dist/worker.cjs`)}).connect(require('node:worker_threads').workerData);
      trackMap(['a'], () => { throw new Error('why', { cause: 'deep' }); }, { parent, desc: 'Get', settle: true });
      trackMap(['a'], () => {}, { parent, desc: 'Put', signal: AbortSignal.abort('no') }).catch(() => {});`;
    await once(new Worker(source, { eval: true, workerData: port, transferList: [port] }), 'exit');
    manager.stop();
    const lines = visible(file).map((line) => line.replace(/ [\d.]+s/, ''));
    expect(lines).toEqual(['■ Put 0/1 cancelled', '✗ Get 1/1 1 of 1 failed', '  a: why: deep']);
  });
});

describe.each([undefined, (item) => ({ desc: `file ${item}` })])('tries (child: %s)', (child) => {
  const flaky = (isLost) => async (item) => {
    await step('first try', () => refuse('reset')).catch(() => {});
    await step('second try', () => isLost(item) && refuse('reset'));
  };

  test('are no failures of a map whose tasks succeed, nor of the step around it', async () => {
    const { manager, file } = modern();
    await manager.step('All', () =>
      trackMap(
        numbers(50),
        flaky(() => false),
        { desc: 'Get', child },
      ),
    );
    expect(visible(file).slice(-2)).toEqual([expect.stringMatching(/^✓ All › Get .* 50\/50 0.0s$/), '✓ All 0.0s']);
    expect(file.text).not.toContain('more failed');
  });

  const quietly = (desc) => step(desc, (own) => own.fail('3 errors'));
  const settling = (desc) => trackMap([1], () => refuse('full'), { desc, settle: true });

  test.each([
    ['a step that calls fail()', quietly],
    ['a map that settles', settling],
    ['trackAllSettled', (desc) => trackAllSettled([refuse('full')], { desc })],
    ['a step around one of those', (desc) => step(desc, () => settling('files'))],
    ['a map of such tasks', (desc) => trackMap([1], () => quietly('inner'), { desc })],
  ])('do not include %s, unless the task goes on to another', async (_name, fail) => {
    const { manager, file } = modern();
    const task = async (item) => {
      await fail('Lint');
      if (item === 1) await step('Lint again', () => {});
    };
    await manager.step('All', () => trackMap([0, 1, 2], task, { desc: 'Get', child, concurrency: 1 }));
    const prefix = child ? '  file ' : '  ';
    expect(visible(file).slice(-4)).toEqual([
      expect.stringMatching(/^! All › Get .* 3\/3 .* 2 failed$/),
      `${prefix}0: failed in Lint`,
      `${prefix}2: failed in Lint`,
      '! All 0.0s 2 failed',
    ]);
    expect(file.text).not.toMatch(/✓ All › Get › file [02]/);
  });

  test('do not crowd out the items that fail', async () => {
    const { manager, file } = modern();
    const options = { parent: manager, desc: 'Get', child, settle: true, concurrency: 1 };
    await trackMap(
      numbers(50),
      flaky((item) => item >= 48),
      options,
    );
    const prefix = child ? '  file ' : '  ';
    expect(visible(file).slice(-3)).toEqual([
      '✗ Get 50/50 0.0s 2 of 50 failed',
      `${prefix}48: reset`,
      `${prefix}49: reset`,
    ]);
  });
});

test('tries do not crowd out the output of a command that fails for good', async () => {
  const { manager, file } = modern();
  const build = (item, text) => runCommand('sh', ['-c', `echo ${text}; exit 2`], { desc: `build ${item}` });
  const task = (item) => build(item, 'flaky').catch(() => item === 21 && build(item, 'the real cause'));
  await trackMap(numbers(22), task, { parent: manager, desc: 'All', settle: true, concurrency: 1 });
  expect(visible(file).slice(-3)).toEqual([
    '✗ All 22/22 0.0s 1 of 22 failed',
    '  21: sh exited with status 2',
    '  │ 21: the real cause',
  ]);
});

describe('a sum over a map', () => {
  /** Runs on the test's clock, in which each task does one chunk in each round. */
  async function download(sizes, options, look) {
    const { manager, clock } = modern();
    let isOver = false;
    let sum = null;
    const task = async (size, { parent, counter }) => {
      sum = parent;
      await turn();
      const row = (options.child ? counter : parent).counter({ total: size * 1024, unit: 'bytes' });
      for (const _ of numbers(size)) {
        await turn();
        row.update(1024);
      }
      row.close();
    };
    const all = trackMap(sizes, task, { parent: manager, desc: 'Get', unit: 'bytes', sum: true, ...options });
    void all.then(() => {
      isOver = true;
    });
    for (; !isOver; clock.now += 100) {
      await turn();
      look(sum);
    }
    return sum;
  }

  test('is within 15 points of the truth once a tenth are done', async () => {
    const jobs = fc.record({
      sizes: fc.array(fc.noBias(fc.integer({ min: 1, max: 12 })), { minLength: 80, maxLength: 120 }),
      concurrency: fc.constantFrom(2, 8, Infinity),
      child: fc.constantFrom(undefined, () => ({ sum: true })),
    });
    const isTrue = async ({ sizes, ...options }) => {
      const bytes = 1024 * sizes.reduce((sum, size) => sum + size);
      const errors = [];
      const sum = await download(sizes, options, (counter) => {
        const { count, percentage } = counter.snapshot();
        if (count >= bytes / 10) errors.push(Math.abs(percentage - (100 * count) / bytes));
      });
      expect(Math.max(...errors)).toBeLessThan(15);
      expect(sum.snapshot()).toMatchObject({ count: bytes, total: bytes });
      expect(sum.snapshot().items).toBeUndefined();
    };
    await fc.assert(fc.asyncProperty(jobs, isTrue), { seed: 27, numRuns: 12 });
  });

  test('shows its items while some wait, and the time left for all', async () => {
    const lines = [];
    await download(Array(200).fill(4), { concurrency: 8 }, (counter) => lines.push(counter.render()));
    const line = lines.find((text) => text.includes(' 40/200'));
    expect(line).toMatch(/^• Get {2}━━─+ +20% {2}40\/200 items {2}160 KiB {2}[\d.]+ KiB\/s {2}1[01]s left$/);
  });
});

test.each([
  ['an array', 'promises'],
  ['a Set', 'new Set(promises)'],
  ['the values of a Map', 'new Map(promises.entries()).values()'],
])('no rejection is unhandled among promises in %s', async (_name, items) => {
  const program = `
    import { trackAll, trackMap } from 'footlights';
    const make = () => {
      const promises = [sleep(30), Promise.reject(new Error('first')), sleep(1), sleep(5).then(() => Promise.reject(2))];
      return ${items};
    };
    console.log(await trackMap(make(), (item) => item).catch((error) => error.message));
    console.log((await trackMap(make(), (item) => item, { settle: true })).map(({ status }) => status[0]).join(''));
    console.log(await trackMap([Promise.reject(1)], () => {}, { signal: AbortSignal.abort('early') }).catch(String));
    try { trackAll(make(), { format: '{nope}' }); } catch (error) { console.log(error.name); }`;
  expect(await run('node main.mjs', project(program))).toMatchObject({
    code: 0,
    stdout: 'first\nfrfr\nearly\nTypeError\n',
  });
});
