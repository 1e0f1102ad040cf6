import { describe, expect, test } from 'vitest';
import { currentCounter, step } from '../../src/index.js';
import { inFile, visible, withSteps } from '../support/fakes.js';
import { project, run } from '../support/programs.js';

const turn = () => new Promise(setImmediate);
const refuse = async (message) => {
  await turn();
  throw new Error(message);
};
const heads = (screen) => visible(screen).map((line) => line.replace(' 0.0s', ''));

test.each(['', 'process.exit(0)'])('what is unsettled at the end is stopped (%s)', async (ending) => {
  const program = `
    import * as f from 'footlights';
    f.configure({ defaults: { format: 'modern' } });
    const never = new Promise(() => {});
    f.trackPromise(never, { desc: 'promise', format: 'modern' });
    f.trackAll([never], { desc: 'all', total: null });
    f.trackAllSettled([never], { desc: 'settled', total: null });
    f.trackCompleted([never], { desc: 'completed', total: null });
    f.trackMap([1], () => never, { desc: 'map', total: null });
    f.track((async function* () { yield 1; await never; })(), { desc: 'loop' }).next();
    f.trackStream({ desc: 'stream', total: 1 }).resume().write('x');
    f.trackWebStream(new ReadableStream(), { desc: 'web' });
    f.step({ desc: 'step', total: 1 }, (own) => own.update() ?? never);
    f.trackCompleted([1], { desc: 'unread' });
    f.getManager().counter({ desc: 'counter' });
    await sleep(1);
    ${ending}`;
  const { code, stderr } = await run('node main.mjs', project(program));
  const marked = (mark) => stderr.match(new RegExp(`(?<=^${mark} )\\w+`, 'gm')).join();
  expect([code, marked('■'), marked('✓')]).toEqual([
    0,
    'promise,all,settled,completed,map,loop,stream,web,step',
    'unread,counter',
  ]);
});

test.each([
  ['throw new Error("bad row")', /✗ Import .* bad row\n {2}Rows got to 20\/50\n/],
  ['process.exit(1)', /■ Import › Rows .* 20\/50 .*stopped\n■ Import /],
])('the count of a loop in a step is kept after %s', async (ending, lines) => {
  const program = `
    import { range, step } from 'footlights';
    step('Import', () => { for (const n of range(50, { desc: 'Rows' })) if (n === 20) ${ending}; });`;
  expect((await run('node main.mjs', project(program))).stderr).toMatch(lines);
});

describe('a row begun in a step whose row has ended goes under the nearest open one', () => {
  test.each([
    ['the top-level function', () => step('Migrate', () => refuse('why'))],
    ['the ended step’s method', (own) => own.step('Migrate', () => refuse('why'))],
  ])('after warn(), by %s', async (_name, migrate) => {
    const { manager, screen } = withSteps();
    await manager.step('Deploy', () => step('Database', (own) => own.warn('old') ?? migrate(own).catch(() => {})));
    expect(heads(screen)).toEqual(['! Deploy 1 failed', '  ! Database old', '  ✗ Migrate why']);
  });

  test('in a step that outlives its parent', async () => {
    const { manager, screen } = withSteps();
    await manager.step('Deploy', async () => {
      const { later } = step('Start', () => ({
        later: step('Serve', () => turn().then(() => step('Up', () => refuse('why')))),
      }));
      await later.catch(() => {});
    });
    expect(heads(screen)).toEqual(['! Deploy 1 failed', '  ✓ Start', '  ✗ Serve', '    ✗ Up why']);
  });

  test('in a queue that starts each job from the one before', async () => {
    const { manager, file } = inFile();
    await new Promise((done) => {
      const job = (n) => (n % 2 ? refuse(`why ${n}`) : turn()).finally(() => (n < 4 ? start(n + 1) : done()));
      const start = (n) =>
        void step({ desc: `job${n}`, parent: currentCounter() ?? manager }, () => job(n)).catch(() => {});
      start(0);
    });
    // Job 2 was begun inside job 1, which stopped it by failing, and job 3 is part of what ran on.
    const ends = heads(file).filter((line) => /^[✓✗]/.test(line));
    expect(ends).toEqual(['✓ job0', '✗ job1 why 1', '✗ job1 › job2 › job3 why 3']);
  });
});

test('a step that was stopped by its parent’s failure, and then fails too, is seen', async () => {
  const { manager, screen } = withSteps({ rows: 20 });
  const both = () => [step('a', () => refuse('first')), step('b', () => turn().then(() => refuse('second')))];
  await manager.step('All', async () => {
    const steps = [];
    await step('Both', () => steps.push(...both()) && Promise.all(steps)).catch(() => {});
    await Promise.allSettled(steps);
  });
  expect(heads(screen)).toEqual([
    '! All 2 failed',
    '  ✗ Both',
    '    ✗ a first',
    '    ■ b stopped',
    '  ✗ Both › b second',
  ]);
});

test.each([
  ['itself', () => refuse('second'), ['✗ All › b second']],
  [
    'a step that it begins then',
    () => step('test', () => refuse('second')),
    ['• All › b › test', '✗ All › b › test second'],
  ],
])('a late failure of a stopped step, by %s, is told once and with its path', async (_name, fail, lines) => {
  const { manager, file } = inFile();
  const steps = [];
  const both = () => [step('a', () => refuse('first')), step('b', () => turn().then(turn).then(fail))];
  await manager.step('All', () => steps.push(...both()) && Promise.all(steps)).catch(() => {});
  await Promise.allSettled(steps);
  expect(heads(file).slice(3)).toEqual(['✗ All › a first', '■ All › b stopped', '✗ All', ...lines]);
});

describe.each([
  ['a new step', () => 'Migrate'],
  ['a pending one', (parent) => parent.counter({ desc: 'Migrate', pending: true })],
])('a throw in %s', (_name, what) => {
  async function endsOf(ending) {
    const { manager, screen } = withSteps();
    const work = (own) => own[ending]('old') ?? refuse('locked');
    await manager.step('Deploy', (parent) => step(what(parent), work).catch(() => {}));
    return heads(screen);
  }

  test.each(['warn', 'skip', 'succeed'])('is seen after %s()', async (ending) => {
    const lines = ['! Deploy 1 failed', expect.stringMatching(/^ {2}[!↓✓] Migrate .*old$/), '  ✗ Migrate locked'];
    expect(await endsOf(ending)).toEqual(lines);
  });

  test('adds no row after fail()', async () => {
    expect(await endsOf('fail')).toEqual(['! Deploy 1 failed', '  ✗ Migrate old']);
  });
});

describe('a step whose function is a generator', () => {
  test('lasts until its last item, with its steps inside it', () => {
    const { manager, screen } = withSteps();
    const items = manager.step('Pages', function* () {
      for (const page of ['a', 'b']) yield step(page, () => page);
    });
    expect(heads(screen)).toEqual(['⠋ Pages 0s']);
    expect([...items]).toEqual(['a', 'b']);
    expect(heads(screen)).toEqual(['✓ Pages', '  ✓ a', '  ✓ b']);
  });

  test('fails by its throw, and is cut short by a break', async () => {
    const { manager, screen } = withSteps();
    async function* pages() {
      yield 1;
      throw new Error('why');
    }
    const read = async (items) => {
      for await (const _ of items);
    };
    await expect(read(manager.step('Failed', pages))).rejects.toThrow('why');
    for await (const _ of manager.step('Left', pages)) break;
    expect(heads(screen)).toEqual(['✗ Failed why', '■ Left']);
  });
});

test('a warning on a quick step with delayMs is shown, under its quick parent', () => {
  const { manager, screen } = withSteps();
  manager.step({ desc: 'Quiet', delayMs: 500 }, () => {});
  manager.step({ desc: 'Check', delayMs: 500 }, () => step('Cache', (own) => own.warn('stale')));
  expect(heads(screen)).toEqual(['✓ Check', '  ! Cache stale']);
});
