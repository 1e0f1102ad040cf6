import { describe, expect, test } from 'vitest';
import { currentCounter, range, step, track, trackAll, trackMap, trackPromise, trackStream } from '../../src/index.js';
import { inFile, onScreen, visible, withSteps } from '../support/fakes.js';
import { project, run } from '../support/programs.js';
import { eventually } from '../support/wait.js';

const turn = () => new Promise(setImmediate);

describe('a step', () => {
  test('returns what its function does, at once if that is no promise', async () => {
    const { manager, screen, clock } = withSteps();
    expect(manager.step('Sync', () => (clock.now += 1500))).toBe(1500);
    // biome-ignore lint/suspicious/noThenProperty: a thenable is the case
    const lazy = { then: (resolve) => resolve(currentCounter().desc) };
    expect(await manager.step({ desc: 'Lazy' }, () => lazy)).toBe('Lazy');
    expect(visible(screen)).toEqual(['✓ Sync 1.5s', '✓ Lazy 0.0s']);
  });

  test('fails by a throw or a rejection, which passes through', async () => {
    const { manager, screen } = withSteps();
    const error = new Error('no route');
    const raise = () => {
      throw error;
    };
    expect(() => manager.step('Sync', raise)).toThrow(error);
    await expect(manager.step('Async', async () => raise())).rejects.toBe(error);
    expect([visible(screen), currentCounter()]).toEqual([['✗ Sync 0.0s no route', '✗ Async 0.0s no route'], undefined]);
  });

  test('leaves a rejection that nobody handles unhandled', async () => {
    const program = `import { step } from 'footlights'; step('a', async () => { throw new Error('lost'); });`;
    expect(await run('node main.mjs', project(program))).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^• a\n✗ a +[\d.]+s +lost\n[\s\S]*Error: lost/),
    });
  });

  test.each([
    ['succeed', null, '✓ a 0.0s why'],
    ['warn', 'warned', '! a 0.0s why'],
    ['skip', 'skipped', '↓ a skipped: why'],
  ])('ends by %s', (method, stateDetail, line) => {
    const { manager, screen } = withSteps();
    const counter = manager.step('a', (own) => own[method]('why') ?? own);
    expect(counter.snapshot()).toMatchObject({ state: 'done', stateDetail, reason: 'why', isStep: true });
    expect(visible(screen)).toEqual([line]);
  });

  test('is a success before its total when succeed() says why', () => {
    const { manager, screen } = withSteps();
    manager.step({ desc: 'Search', total: 10 }, (search) => {
      search.update(3);
      search.succeed('found');
    });
    expect(visible(screen)).toEqual([expect.stringMatching(/^✓ Search .*30%.*found$/)]);
  });

  test('is a success after succeed() with no text, short of its total or above a failure', () => {
    const { manager, screen } = withSteps();
    manager.step({ desc: 'Search', total: 10 }, (search) => search.succeed());
    manager.step('All', () =>
      step('Connect', (connect) => {
        step('Mirror', (mirror) => mirror.fail('down'));
        connect.succeed();
      }),
    );
    expect(visible(screen)).toEqual([
      expect.stringMatching(/^✓ Search .* 0%.*0\.0s$/),
      '✓ All 0.0s',
      expect.stringMatching(/✓ Connect 0\.0s$/),
      expect.stringMatching(/✗ Mirror 0\.0s down$/),
    ]);
  });

  test('keeps the steps in it as a list, and clears its loops', () => {
    const { manager, screen } = withSteps();
    manager.step('Build', () => {
      step('Compile', () => step('Parse', () => {}));
      for (const _ of track([1, 2], { desc: 'Files' }))
        expect(visible(screen).at(-1)).toMatch(/^ {2}\S Files [━╸─]+ +\d+%/);
    });
    expect(visible(screen)).toEqual(['✓ Build 0.0s', '  ✓ Compile 0.0s', '    ✓ Parse 0.0s']);
  });

  test('keeps a warning from a row that would be cleared, and draws a promise in its own look', async () => {
    const { manager, screen } = withSteps();
    await manager.step('a', async () => {
      await trackPromise(Promise.resolve(), { desc: 'b', leave: true });
      const task = (item) => step(item, (own) => item === 'odd' && own.warn('why'));
      await trackMap(['fine', 'odd'], task, { desc: 'c', leave: true, format: '{desc}' });
    });
    expect(visible(screen)).toEqual(['✓ a 0.0s', '  ✓ b 0.0s', '  c', '    ! odd 0.0s why']);
  });

  test('takes a format that was chosen', () => {
    const { manager, screen } = onScreen();
    manager.step('a', (own) => own.update());
    expect(screen.lines).toEqual(['a 1']);
  });

  test('is no success when its parent or its manager ends first', async () => {
    const { manager, screen } = withSteps();
    const never = () => new Promise(() => {});
    const both = () => Promise.all([step('slow', never), Promise.reject(new Error('bad'))]);
    await expect(manager.step('outer', both)).rejects.toThrow('bad');
    manager.step('left', never);
    manager.stop();
    expect(visible(screen)).toEqual(['✗ outer 0.0s bad', '  ■ slow 0.0s stopped', '■ left 0.0s stopped']);
  });

  test('refuses bad input before it has a row', () => {
    const { manager, screen } = withSteps();
    expect(() => manager.step('a', Promise.resolve())).toThrow(/use trackPromise/);
    expect(() => step(() => {})).toThrow(/a step must be a text, options or a pending counter/);
    expect(() => step({ dsc: 'a', parent: manager }, () => {})).toThrow(/unknown step option "dsc"/);
    expect(screen.lines).toEqual([]);
  });
});

describe('a pending counter', () => {
  test.each([
    ['start()', (counter) => counter.start()],
    ['an update', (counter) => counter.update(0)],
  ])('leaves its wait out of its rate, until %s', (_name, begin) => {
    const { manager, clock } = withSteps();
    const counter = manager.counter({ total: 5, pending: true });
    clock.now += 9000;
    expect(counter.snapshot()).toMatchObject({ state: 'paused', stateDetail: 'pending', elapsedMs: 0 });
    begin(counter);
    clock.now += 500;
    counter.update(5);
    counter.close();
    expect(counter.snapshot()).toMatchObject({ state: 'done', stateDetail: null, elapsedMs: 500, rate: 10 });
  });

  test('is run by step(), or ends as not run', () => {
    const { manager, screen } = withSteps();
    const [first] = ['first', 'second'].map((desc) => manager.counter({ desc, pending: true }));
    expect(visible(screen)).toEqual(['○ first', '○ second']);
    expect(step(first, (own) => [own, currentCounter(), own.snapshot().state])).toEqual([first, first, 'running']);
    manager.stop();
    expect(visible(screen)).toEqual(['✓ first 0.0s', '○ second not run']);
  });
});

test('as plain lines, a step says that it began before its function runs, or after its delay', async () => {
  const { manager, file, clock } = inFile();
  const waiting = manager.counter({ desc: 'queued', pending: true });
  clock.now += 5000;
  manager.step({ desc: 'unseen', delayMs: 1000 }, () => {});
  manager.step('outer', () => step('inner', () => expect(file.lines).toEqual(['• outer', '• outer › inner'])));
  step(waiting, () => expect(file.lines.at(-1)).toBe('• queued'));
  await manager.step({ desc: 'slow', delayMs: 1000 }, async () => {
    expect(file.text).not.toContain('slow');
    clock.now += 1100;
    await eventually(() => expect(file.text).toContain('slow'));
  });
  expect(visible(file)).toEqual([
    '• outer',
    '• outer › inner',
    '✓ outer › inner 0.0s',
    '✓ outer 0.0s',
    '• queued',
    '✓ queued 0.0s',
    '• slow 1s',
    '✓ slow 1.1s',
  ]);
});

describe('the context', () => {
  const parentOf = ({ counter }) => counter.snapshot().parentId;
  const idOf = (counter) => counter.snapshot().id;

  test('follows calls and awaits, in many steps side by side', async () => {
    const { manager } = inFile({ mode: 'off' });
    const library = async (turns) => {
      for (let left = turns; left > 0; left--) await turn();
      const found = [track([]), range(0), trackStream()].map(parentOf);
      for (const outer of [track([1, 2])]) {
        for (const _ of outer) {
          await turn();
          expect(parentOf(range(1))).toBe(idOf(outer.counter));
        }
      }
      return found;
    };
    const job = (turns) =>
      manager.step('job', async (own) => expect(await library(turns)).toEqual(Array(3).fill(idOf(own))));
    await Promise.all(Array.from({ length: 30 }, (_, index) => job(index % 4)));
  });

  test('holds the rows for promises too', async () => {
    const { manager, screen } = onScreen();
    await manager.step('step', async () => {
      const all = [trackAll([1], { desc: 'all' }), trackPromise(turn(), { desc: 'one', format: '{desc}' })];
      expect(visible(screen)).toEqual(['step 0', '  all 0', '  one']);
      await Promise.all(all);
    });
  });

  test('gives way to parent', () => {
    const { manager } = inFile();
    const parent = manager.counter();
    manager.step('a', () => {
      const loops = [
        track([], { parent }),
        range(1, { parent }),
        track(range(1, { parent })),
        track([], { parent: manager }),
      ];
      expect(loops.map(parentOf)).toEqual([...Array(3).fill(idOf(parent)), null]);
      expect(step({ parent }, (own) => own.snapshot().parentId)).toBe(idOf(parent));
    });
  });

  test('passes to the next step out when work outlives its own', async () => {
    const { manager } = inFile();
    await manager.step('outer', async (outer) => {
      const { late } = step('inner', () => ({ late: turn().then(currentCounter) }));
      expect(await late).toBe(outer);
    });
  });

  test.each([
    ['the task’s row', () => ({}), 'counter'],
    ['the map’s, if the task has none', undefined, 'parent'],
  ])('in a map is %s', async (_name, child, key) => {
    const task = async (_item, given) => {
      await turn();
      return currentCounter() === given[key] && parentOf(track([])) === idOf(given[key]);
    };
    expect(await trackMap([1, 2, 3], task, { parent: inFile().manager, child })).toEqual([true, true, true]);
  });

  test('is off while no step runs', async () => {
    const { stdout } = await run(
      'node main.mjs',
      project(`
        import { AsyncLocalStorage } from 'node:async_hooks';
        import { step, trackMap } from 'footlights';
        const { disable } = AsyncLocalStorage.prototype;
        AsyncLocalStorage.prototype.disable = function () { console.log('off'); disable.call(this); };
        await step('a', async () => { await step('b', () => sleep(1)); console.log('a'); });
        await trackMap([1, 2], async (n) => console.log(n), { concurrency: 1 });
        await trackMap([1], () => Promise.reject(1)).catch(() => {});`),
    );
    expect(stdout).toBe('a\noff\n1\n2\noff\noff\n');
  });
});

test('a worker’s steps join the list, with their loops, endings, sums and output', async () => {
  const where = project({
    main: `
      import { once } from 'node:events';
      import { Worker } from 'node:worker_threads';
      import { step } from 'footlights';
      await step('main', (own) => {
        const port = own.createPort();
        return once(new Worker('./worker.mjs', { workerData: port, transferList: [port] }), 'exit');
      });`,
    worker: `
      import { Readable } from 'node:stream';
      import { finished } from 'node:stream/promises';
      import { workerData } from 'node:worker_threads';
      import { range, step } from 'footlights';
      import { connect } from 'footlights/worker';
      const progress = connect(workerData);
      const [later] = ['later', 'never'].map((desc) => progress.counter({ desc, pending: true }));
      progress.step({ desc: 'sum', sum: true, format: '{desc} {n}/{total}' }, () => {
        for (const disable of [false, true]) for (const _ of range(3, { disable }));
      });
      step(later, () => later.skip('cached'));
      await progress.step('child', async (own) => {
        const stream = Readable.from(['last words']);
        own.tail(stream);
        await finished(stream);
        own.fail('bad');
      });`,
  });
  const { stderr } = await run('node main.mjs', where);
  const lines = stderr.replace(/ +[\d.]+s\b/g, '').split('\n');
  expect(visible({ lines }).filter((line) => !line.includes('•'))).toEqual([
    expect.stringMatching(/^main › sum \d/),
    'main › sum 6/6',
    '↓ main › later skipped: cached',
    '✗ main › child bad',
    '  │ last words',
    '○ main › never not run',
    '! main 1 failed',
  ]);
});

test('a list that is longer than the screen keeps each step under its own parent', () => {
  const { manager, screen } = withSteps({ rows: 14 });
  const runAll = (parent, length) => {
    for (let index = 0; index < length; index++) parent.step(`${parent.desc}${index}`, () => {});
  };
  const [a, b, c] = ['a', 'b', 'c'].map((desc) => manager.counter({ desc, pending: true }));
  manager.step(a, () => runAll(a, 3));
  manager.step(b, () => runAll(b, 12));
  manager.step(c, () => runAll(c, 1));
  const lines = visible(screen).map((line) => line.replace(' 0.0s', ''));
  const early = (parent, from, to) => Array.from({ length: to - from }, (_, n) => `✓ ${parent} › ${parent}${from + n}`);
  const paths = [];
  const full = lines.map((line) => {
    const [, indent, label] = /^( *)✓ (.*)/.exec(line);
    paths[indent.length] = indent ? `${paths[0]} › ${label}` : label;
    return `✓ ${paths[indent.length]}`;
  });
  expect(lines.slice(0, 6)).toEqual([...early('a', 0, 3), '✓ a', ...early('b', 0, 2)]);
  expect(full.toSorted()).toEqual(['✓ a', ...early('a', 0, 3), '✓ b', ...early('b', 0, 12), '✓ c', '✓ c › c0'].sort());
});
