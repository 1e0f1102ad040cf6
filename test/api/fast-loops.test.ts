// Fast updates pass unobserved, and loops by index run ahead of their counters. Nobody must be able to tell.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Manager, range } from '../../src/index.js';
import { FakeFile } from '../support/fakes.js';
import { project, run } from '../support/programs.js';
import { inShell } from '../support/shell.js';

const LENGTH = 3000;
const numbers = () => Array.from({ length: LENGTH }, (_, index) => index);

function work(ms) {
  for (const end = performance.now() + ms; performance.now() < end; );
}

const ACTIONS = {
  count: ({ counter }) => counter.count,
  snapshot: ({ counter }) => counter.snapshot().count,
  update: ({ counter }) => counter.update(0.5),
  set: ({ counter }) => counter.set(7),
  reset: ({ counter }) => counter.reset(),
  close: ({ counter }) => counter.close(),
  next: ({ loop }) => loop.next(),
  end: ({ loop }) => loop.return(),
  grow: ({ items }) => items.push(-1),
  shrink: ({ items }) => items.splice(-500).length,
  sum: ({ parent }) => parent.count,
};

function walk(mode, open, plan) {
  const manager = new Manager({ mode, stream: new FakeFile(), helperThread: false });
  const parent = manager.counter({ sum: true });
  const items = numbers();
  const loop = open(parent, items);
  const { counter } = loop;
  const seen = [];
  let turn = 0;
  let sum = 0;
  for (const item of loop) {
    sum += item;
    const action = plan.get(turn++);
    if (action) seen.push(ACTIONS[action]({ parent, items, loop, counter }));
  }
  seen.push(turn, sum, counter.count, loop.next());
  manager.stop();
  return seen;
}

test.each([
  ['an array', (parent, items) => parent.track(items), (parent, items) => parent.track(items.values())],
  ['a range', (parent) => parent.track(range(LENGTH)), (parent) => parent.track(numbers().values())],
])('%s counts as an iterator does, whatever its body does and when', (_name, byIndex, byIterator) => {
  const plans = fc.array(fc.tuple(fc.nat(LENGTH), fc.constantFrom(...Object.keys(ACTIONS))), { maxLength: 6 });
  fc.assert(
    fc.property(fc.constantFrom('off', 'plain'), plans, (mode, plan) => {
      expect(walk(mode, byIndex, new Map(plan))).toEqual(walk(mode, byIterator, new Map(plan)));
    }),
    { seed: 19, numRuns: 200 },
  );
});

test('a subscriber that comes in the middle of a fast loop hears of its next item', () => {
  const manager = new Manager({ mode: 'off' });
  const counts = [];
  for (const item of manager.track(numbers())) {
    if (item === 2000) manager.subscribe(([{ count }]) => counts.push(count), { intervalMs: 0 });
    if (item === 2000) work(10);
    if (item === 2001) break;
  }
  expect(counts).toContain(2001);
  manager.stop();
});

test('a fast loop’s next turn lets go of a loop that began in the last and still runs', () => {
  const manager = new Manager({ mode: 'off' });
  const outer = manager.track(numbers());
  const parents = [];
  const inners = [];
  for (const item of outer) {
    if (item === 2000) inners.push(manager.track([1, 2]));
    if (item === 2000 || item === 2001) parents.push(inners[0].counter.snapshot().parentId);
  }
  expect(parents).toEqual([outer.counter.snapshot().id, null]);
  manager.stop();
});

test('the time of a fast counter stands still from the update that reaches its total', () => {
  const manager = new Manager({ mode: 'plain', stream: new FakeFile() });
  const start = performance.now();
  const counter = manager.counter(1500);
  for (let done = 0; done < 1500; done++) counter.update();
  const tookMs = performance.now() - start;
  work(30);
  expect(counter.snapshot().elapsedMs).toBeLessThanOrEqual(tookMs);
  manager.stop();
});

test('without the thread, slow last items count towards the time of a fast counter', () => {
  const manager = new Manager({ mode: 'plain', stream: new FakeFile(), helperThread: false });
  for (let extra = 0; extra < 4; extra++) {
    const total = 200_000 + extra;
    const counter = manager.counter(total);
    const start = performance.now();
    for (let done = 1; done < total; done++) counter.update();
    work(30);
    const leastMs = performance.now() - start;
    counter.update();
    expect(counter.snapshot().elapsedMs).toBeGreaterThanOrEqual(leastMs);
  }
  manager.stop();
});

test('with no least time between frames, every update of a fast loop gets its line', () => {
  const file = new FakeFile();
  const manager = new Manager({ stream: file, refreshMs: 0, plainIntervalMs: 0, defaults: { format: '{n}' } });
  for (const _ of manager.track(numbers()));
  expect(new Set(file.lines).size).toBe(LENGTH + 1);
});

test('counts are exact while the helper thread ticks', async () => {
  const place = project({
    main: `
      import { range } from 'footlights';
      let tick;
      const threads = process.getBuiltinModule('node:worker_threads');
      threads.Worker = class extends threads.Worker {
        constructor(script, options) { super(script, options); tick = options.workerData.sharedTick; }
      };
      const ticks = new Set();
      let [wrong, rounds] = [0, 0];
      while (ticks.size < 5 && rounds++ < 10) {
        const loop = range(3e7);
        for (const index of loop) {
          if (index % 999_983 !== 0) continue;
          if (loop.counter.count !== index) wrong++;
          if (tick && Atomics.load(tick, 0) > 0) ticks.add(Atomics.load(tick, 0));
        }
        if (loop.counter.count !== 3e7) wrong++;
      }
      console.log(wrong, ticks.size >= 5);`,
  });
  expect((await run('node main.mjs', place)).stdout).toBe('0 true\n');
});

test.each([
  ['with the helper thread', {}],
  ['without it', { FOOTLIGHTS_HELPER_THREAD: '0' }],
])('an array that ran at full speed and then slows shows its items, %s', async (_name, env) => {
  const shell = await inShell(
    `import { track } from 'footlights';
    const FAST = 5e6;
    const items = Array.from({ length: FAST + 1000 }, (_, index) => index);
    for (const item of track(items, { format: 'at {n}' })) {
      if (item < FAST) continue;
      if (isOpen('end')) break;
      block(100);
    }`,
    { env },
  );
  await shell.sees(/at 500000[1-9]$/);
  await shell.sees(/at 500001\d$/);
  shell.open('end');
});
