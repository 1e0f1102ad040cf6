import { expect, test } from 'vitest';
import { trackMap, trackResponse } from '../../src/index.js';
import { inFile, onScreen, visible } from '../support/fakes.js';

const figuresOf = ({ count, total }) => [count, total];

test('a sum has the counts and totals of its children, and no total while one of them has none', () => {
  const sum = inFile().manager.counter({ sum: true });
  expect(figuresOf(sum)).toEqual([0, null]);
  const [first, second] = [sum.counter({ min: 100, total: 110 }), sum.counter({ disable: true })];
  first.update(10);
  second.update(4);
  expect(figuresOf(sum)).toEqual([14, null]);
  first.close();
  second.close();
  expect(figuresOf(sum)).toEqual([14, 14]);
});

test.each([
  ['a reset', (child) => child.reset(), [1, 30]],
  ['a rewind', (child) => child.set(2), [3, 30]],
  ['a failure', (child) => child.fail(), [1, 10]],
  ['a skip', (child) => child.skip(), [6, 15]],
])('%s takes a child’s share back', (_name, change, figures) => {
  const sum = inFile().manager.counter({ sum: true });
  sum.counter(10).update();
  const child = sum.counter(20);
  child.update(5);
  expect(figuresOf(sum)).toEqual([6, 30]);
  change(child);
  sum.close();
  expect(figuresOf(sum)).toEqual(figures);
});

test('sums of sums are drawn as their children move, and a given total stands', () => {
  const { manager, screen } = onScreen({ defaults: { format: '{desc} {n}/{total}' } });
  const all = manager.counter({ desc: 'a', sum: true, total: 99 });
  all.counter({ desc: 'b', sum: true }).counter(9, 'c').update(2);
  expect(visible(screen)).toEqual(['a 2/99', '  b 2/9', '    c 2/9']);
});

test.each([undefined, () => ({ sum: true })])('a map adds up its tasks’ responses', async (child) => {
  const { manager, file } = inFile();
  const download = (size) =>
    trackResponse(new Response('x'.repeat(size), { headers: { 'content-length': size } })).text();
  await trackMap([10, 200, 3000], download, {
    parent: manager,
    sum: true,
    child,
    concurrency: 2,
    format: '{n}/{total}',
  });
  expect(file.lines).toEqual(['3210/3210']);
});

test('a map that settles carries on, and shows how many failed', async () => {
  const { manager, screen } = onScreen({ defaults: { format: '{n}/{total}{postfix}' } });
  const seen = [];
  const task = (item, { signal }) => {
    seen.push(signal.aborted || visible(screen)[0]);
    if (item % 2) throw item;
    return item;
  };
  expect(await trackMap([1, 2, 3, 4], task, { parent: manager, settle: true, concurrency: 1 })).toEqual([
    { status: 'rejected', reason: 1 },
    { status: 'fulfilled', value: 2 },
    { status: 'rejected', reason: 3 },
    { status: 'fulfilled', value: 4 },
  ]);
  expect(seen).toEqual(['0/4', '1/4, 1 failed', '2/4, 1 failed', '3/4, 2 failed']);
  expect(screen.lines).toEqual(['4/4 failed: 2 of 4 rejected', '  1: 1', '  3: 3']);
});

test('sums nest a hundred deep, and no deeper', () => {
  const top = inFile().manager.counter({ sum: true });
  let deepest = top;
  for (let depth = 1; depth < 100; depth++) deepest = deepest.counter({ sum: true });
  expect(() => deepest.counter({ sum: true })).toThrow('sums can be nested 100 deep at most');
  deepest.counter(5).update(2);
  expect([top.count, top.total]).toEqual([2, 5]);
});
