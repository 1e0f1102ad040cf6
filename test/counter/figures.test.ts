import { describe, expect, test } from 'vitest';
import { formatLine, Manager, range } from '../../src/index.js';
import { connectCounter } from '../../src/worker.js';

function unseen() {
  const clock = { now: 0 };
  return { clock, manager: new Manager({ mode: 'off', clock: () => clock.now }) };
}

describe('a bar at its total', () => {
  function finished(amount = 1, steps = 10, total = 10) {
    const { clock, manager } = unseen();
    const counter = manager.counter(total);
    for (let step = 0; step < steps; step++) {
      clock.now += 500;
      counter.update(amount);
    }
    clock.now += 60_000;
    return { clock, manager, counter };
  }

  test('stops its clock and rate, and is left so', () => {
    const { manager, counter } = finished();
    expect(counter.render()).toContain('[00:05<00:00,  2.00it/s]');
    manager.stop();
    expect(counter.render()).toContain('[00:05<00:00,  2.00it/s]');
  });

  test('stops when the last update passes the total, or fractions miss it by a rounding error', () => {
    expect(finished(4, 3).counter.snapshot().elapsedMs).toBe(1500);
    expect(finished(0.1, 10, 1).counter.snapshot().elapsedMs).toBe(5000);
  });

  test.each([
    ['the count goes on', (counter) => counter.update()],
    ['the count goes back', (counter) => counter.set(3)],
    ['the total grows', (counter) => Object.assign(counter, { total: 20 })],
  ])('goes on when %s', (_name, move) => {
    const { clock, counter } = finished();
    move(counter);
    clock.now += 1000;
    expect(counter.snapshot().elapsedMs).toBe(66_000);
  });

  test('stops when the total comes down to the count', () => {
    const { clock, counter } = finished(1, 4);
    counter.total = 4;
    clock.now += 5000;
    expect(counter.snapshot().elapsedMs).toBe(62_000);
  });

  test('stops at the last of many fast updates that nothing watches', () => {
    const counter = new Manager({ mode: 'off' }).counter(1e6);
    const startedAt = performance.now();
    for (let step = 0; step < 1e6; step++) counter.update();
    const tookMs = performance.now() - startedAt;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
    expect(counter.snapshot().elapsedMs).toBeLessThan(tookMs + 150);
  });
});

describe('a tracked collection that grows', () => {
  test.each([
    ['array', [0], (items, item) => items.push(item)],
    ['Set', new Set([0]), (items, item) => items.add(item)],
    ['Map', new Map([[0, 0]]), (items, item) => items.set(item, item)],
  ])('gives its size as the total: %s', (_name, items, add) => {
    const loop = unseen().manager.track(items, { initial: 10 });
    const totals = [];
    for (const _ of loop) {
      if (totals.length < 2) for (const offset of [1, 2]) add(items, 2 * totals.length + offset);
      totals.push(loop.counter.snapshot().total);
    }
    expect(totals).toEqual([13, 15, 15, 15, 15]);
    expect(loop.counter.snapshot()).toMatchObject({ count: 15, total: 15 });
  });

  test('keeps its total when entries are deleted as they are done', () => {
    const items = new Set([1, 2, 3]);
    const loop = unseen().manager.track(items);
    for (const item of loop) {
      items.delete(item);
      expect(loop.counter.total).toBe(3);
    }
  });

  test('leaves alone a total that is given or assigned', () => {
    const items = [1];
    const { manager } = unseen();
    const given = manager.track(items, { total: 7 });
    const assigned = manager.track(items);
    assigned.counter.total = 8;
    items.push(2);
    expect([given.counter.total, assigned.counter.total]).toEqual([7, 8]);
  });
});

describe('amounts', () => {
  test('a BigInt works wherever a count or a total does', () => {
    const { manager } = unseen();
    const counter = manager.counter({ total: 100n, initial: 5n, min: 1n, segments: { ok: {} } });
    counter.set(10n);
    counter.update(2n);
    counter.segment('ok').update(3n);
    counter.move(null, 'ok', 1n);
    connectCounter(counter.share()).update(5n);
    expect(counter.snapshot()).toMatchObject({
      count: 20,
      total: 100,
      initial: 5,
      min: 1,
      segments: { ok: { count: 4 } },
    });
    counter.total = 200n;
    expect([counter.total, counter.counter(7n).total]).toEqual([200, 7]);
    const loop = manager.track([2n, 3n], { weight: (size) => size, initial: 1n });
    expect([...loop]).toEqual([2n, 3n]);
    expect(loop.counter.count).toBe(6);
    expect(formatLine({ count: 3n, total: 6n, min: 1n })).toBe(formatLine({ count: 3, total: 6, min: 1 }));
    manager.stop();
  });

  test('a range of BigInts gives exact BigInts', () => {
    const big = 2n ** 64n;
    const quiet = { disable: true };
    expect([...range(big, big + 5n, 2n, quiet)]).toEqual([big, big + 2n, big + 4n]);
    expect([...range(3, 0n, -2, quiet)]).toEqual([3n, 1n]);
    expect([...range(3n, 0n, quiet)]).toEqual([]);
    expect([...unseen().manager.track(range(2n))]).toEqual([0n, 1n]);
    expect(() => range(0.5, 3n)).toThrow('the start of a range of BigInts must be a whole number');
  });

  test('a total can be a string of digits, and no other string', () => {
    const { manager } = unseen();
    expect([manager.counter({ total: '1024' }).total, manager.counter('12', 'get').total]).toEqual([1024, 12]);
    for (const total of ['', ' 1', '1e3', '-1', '1.5', '12\n', -1n]) {
      expect(() => manager.counter({ total })).toThrow('"total" must be a number');
    }
    expect(() => manager.counter({ initial: '1' })).toThrow('"initial" must be a finite number');
  });
});

test.each(['off', 'plain'])('counters nest to any depth: %s', (mode) => {
  const manager = new Manager({ mode, stream: { write() {} } });
  const top = manager.counter();
  let deepest = top;
  for (let depth = 0; depth < 20_000; depth++) deepest = deepest.counter();
  top.close();
  expect(deepest.snapshot().state).toBe('done');
});
