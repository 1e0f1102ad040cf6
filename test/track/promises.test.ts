import { describe, expect, test } from 'vitest';
import { trackAll, trackAllSettled, trackCompleted, trackMap, trackPromise } from '../../src/index.js';
import { onScreen } from '../support/fakes.js';
import { eventually } from '../support/wait.js';

// vitest fails the run on any unhandled rejection, so every test here also checks that there is none.
function deferred() {
  const made = {};
  made.promise = new Promise((resolve, reject) => Object.assign(made, { resolve, reject }));
  return made;
}

function setUp() {
  const { manager, screen } = onScreen({ defaults: { format: '{desc} {n}/{total}' } });
  return { options: { parent: manager, desc: 'job' }, shown: () => screen.lines.filter(Boolean) };
}

test('trackAll counts as promises resolve, and keeps their order', async () => {
  const { options, shown } = setUp();
  const slow = deferred();
  const all = trackAll([slow.promise, Promise.resolve('b'), 'c'], options);
  await eventually(() => expect(shown()).toEqual(['job 2/3']));
  slow.resolve('a');
  expect([await all, shown()]).toEqual([['a', 'b', 'c'], ['job 3/3']]);
});

test('trackAll rejects with the first error, and marks the bar', async () => {
  const { options, shown } = setUp();
  const [error, late] = [new Error('first'), deferred()];
  await expect(trackAll([1, Promise.reject(error), late.promise], options)).rejects.toBe(error);
  late.reject(new Error('second'));
  expect(shown()).toEqual(['job 1/3 failed: first']);
});

test('trackAllSettled gives every outcome', async () => {
  const { options, shown } = setUp();
  const results = await trackAllSettled([1, Promise.reject('no')], options);
  expect(results).toEqual([
    { status: 'fulfilled', value: 1 },
    { status: 'rejected', reason: 'no' },
  ]);
  expect(shown()[0]).toMatch(/^job 2\/2 failed: 1 of 2/);
});

test('trackCompleted gives results as they arrive, and a rejection in its turn', async () => {
  const { options, shown } = setUp();
  const [a, b, c, d] = Array.from({ length: 4 }, deferred);
  const results = trackCompleted(
    [a, b, c, d].map(({ promise }) => promise),
    options,
  );
  c.resolve('c');
  a.resolve('a');
  b.reject(new Error('b'));
  d.reject(new Error('d'));
  expect([(await results.next()).value, (await results.next()).value]).toEqual(['c', 'a']);
  await expect(results.next()).rejects.toThrow('b');
  expect(shown()).toEqual(['job 2/4 failed: b']);
});

test('trackPromise spins until the promise settles', async () => {
  const { manager, screen } = onScreen({ defaults: {} });
  const work = deferred();
  const tracked = trackPromise(work.promise, { parent: manager, desc: 'Deploy' });
  expect(screen.rows.at(-1)).toBe('⠋ Deploy [00:00]');
  work.resolve(7);
  expect(await tracked).toBe(7);
  await expect(trackPromise(Promise.reject(new Error('no')), { parent: manager, desc: 'Test' })).rejects.toThrow('no');
  expect(screen.lines).toEqual(['✓ Deploy [00:00]', '✗ Test [00:00] failed: no']);
});

describe('trackMap', () => {
  test('keeps to its limit, gives each task a row, and returns results in order', async () => {
    const { options, shown } = setUp();
    const tasks = { a: deferred(), b: deferred(), c: deferred() };
    const mapper = (name, { counter, index }) => {
      counter.update(index);
      return tasks[name].promise;
    };
    const mapped = trackMap(Object.keys(tasks), mapper, {
      ...options,
      concurrency: 2,
      child: (desc) => ({ desc, total: 9 }),
    });
    await eventually(() => expect(shown()).toEqual(['job 0/3', '  a 0/9', '  b 1/9']));
    tasks.b.resolve('B');
    await eventually(() => expect(shown()).toEqual(['job 1/3', '  a 0/9', '  c 2/9']));
    tasks.c.resolve('C');
    tasks.a.resolve('A');
    expect([await mapped, shown()]).toEqual([['A', 'B', 'C'], ['job 3/3']]);
  });

  test('on a failure starts nothing more, aborts the others and closes the source', async () => {
    const { options, shown } = setUp();
    const events = [];
    async function* items() {
      try {
        for (let item = 0; ; item++) yield item;
      } finally {
        events.push('closed');
      }
    }
    const mapper = (item, { signal }) => {
      events.push(item);
      if (item === 1) throw new Error('bad');
      return new Promise((_, reject) => signal.addEventListener('abort', () => reject(events.push('aborted'))));
    };
    await expect(trackMap(items(), mapper, { ...options, concurrency: 2 })).rejects.toThrow('bad');
    await eventually(() => expect(events).toEqual([0, 1, 'aborted', 'closed']));
    expect(shown()).toEqual(['job 0/? failed: bad']);
  });

  test('stops on its signal, and starts nothing if that has already aborted', async () => {
    const { options } = setUp();
    const controller = new AbortController();
    const started = [];
    const start = () =>
      trackMap([1, 2], (item) => new Promise(() => started.push(item)), {
        ...options,
        concurrency: 1,
        signal: controller.signal,
      });
    const mapped = start();
    await eventually(() => expect(started).toEqual([1]));
    controller.abort('enough');
    await expect(mapped).rejects.toBe('enough');
    await expect(start()).rejects.toBe('enough');
    expect(started).toEqual([1]);
  });

  test('maps nothing to nothing, and refuses a bad limit', async () => {
    const { options } = setUp();
    expect(await trackMap([], String, options)).toEqual([]);
    expect(() => trackMap([], String, { ...options, concurrency: 0 })).toThrow(/"concurrency" must be/);
  });
});

test.each([
  ['an array', () => [0], 1, {}, 'job 5/5'],
  ['a Set', () => new Set([0]), 1, {}, 'job 5/5'],
  ['an array, but not past a given total', () => [0], 1, { total: 9 }, 'job 5/9'],
  ['an array, but not once its items have run out', () => [0], 2, {}, 'job 1/1'],
])('the total of a map grows with %s', async (_name, make, concurrency, given, line) => {
  const { options, shown } = setUp();
  const queue = make();
  const crawl = async (item, { parent }) => {
    expect(parent.total).toBeGreaterThan(item);
    await new Promise(setImmediate);
    if (item < 4) (queue.push ?? queue.add).call(queue, item + 1);
  };
  await trackMap(queue, crawl, { ...options, ...given, concurrency });
  expect(shown()).toEqual([line]);
});
