import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { getManager, trackStream } from '../../src/index.js';
import { testManager } from '../support/fakes.js';

function counting(options) {
  const { manager, clock } = testManager({ mode: 'plain', stream: { write() {} } });
  const counter = manager.counter(options);
  const run = (steps, stepMs, amount = 1) => {
    for (let step = 0; step < steps; step++) {
      clock.now += stepMs;
      counter.update(amount);
    }
  };
  return { manager, counter, clock, run };
}

test('update takes any finite amount, and set any count', () => {
  const { counter } = counting({ total: 10, initial: 2 });
  counter.update();
  counter.update(2.5);
  counter.update(-1);
  expect(counter.count).toBe(4.5);
  counter.set(57);
  expect(counter.snapshot()).toMatchObject({ count: 57, total: 10, state: 'running', remainingMs: 0 });
});

test.each([Number.NaN, Number.POSITIVE_INFINITY, '1', null, 10n ** 400n])(
  'update(%s) throws and leaves the count alone',
  (amount) => {
    const { counter } = counting({ initial: 3 });
    expect(() => counter.update(amount)).toThrow(/amount of an update must be a finite number/);
    expect(() => counter.set(amount)).toThrow(/count must be a finite number/);
    expect(counter.count).toBe(3);
  },
);

test('nothing changes a closed counter', () => {
  const { counter, clock, run } = counting({ total: 5, desc: 'a' });
  run(2, 500);
  counter.close();
  const final = counter.snapshot();
  clock.now += 5000;
  counter.update();
  counter.set(4);
  counter.reset();
  counter.fail('late');
  Object.assign(counter, { total: 9, desc: 'b', postfix: 'c' });
  expect(counter.snapshot()).toEqual(final);
  expect(final).toMatchObject({ count: 2, elapsedMs: 1000, state: 'done' });
});

test('a snapshot is plain data', () => {
  const { counter, run } = counting({ total: 4, desc: 'a', postfix: { loss: 1 } });
  run(1, 1000);
  const snapshot = counter.snapshot();
  expect(JSON.parse(JSON.stringify(snapshot))).toEqual(snapshot);
  expect(snapshot).toMatchObject({ percentage: 25, rate: 1, remainingMs: 3000 });
});

test('a pause stops the clock, and a reset starts everything again', () => {
  const { counter, clock, run } = counting({ total: 9, initial: 1 });
  run(2, 1000);
  counter.pause();
  clock.now += 60_000;
  expect(counter.snapshot()).toMatchObject({ state: 'paused', elapsedMs: 2000, rate: 1 });
  counter.resume();
  run(1, 1000);
  expect(counter.snapshot()).toMatchObject({ state: 'running', elapsedMs: 3000, rate: 1 });
  counter.reset();
  expect(counter.snapshot()).toMatchObject({ count: 0, elapsedMs: 0, rate: null });
});

test('fail keeps its reason, and closing a parent closes its children', () => {
  const { counter } = counting();
  const child = counter.counter();
  const grandchild = child.counter();
  counter.fail(new Error('disk full'));
  expect(counter.snapshot()).toMatchObject({ state: 'failed', reason: 'disk full' });
  expect([child, grandchild].map((each) => each.snapshot().state)).toEqual(['done', 'done']);
});

test.each([Number.NaN, Number.POSITIVE_INFINITY, null, undefined])('a total of %s is unknown', (total) => {
  expect(counting({ total }).counter.render()).toBe('0it [00:00, ?it/s]');
});

test('a total of 0 is an empty job, and passing the total keeps counting', () => {
  expect(counting({ total: 0 }).counter.render()).toBe('100%|██████████| 0/0 [00:00<00:00, ?it/s]');
  const { counter, run } = counting({ total: 2 });
  run(3, 1000);
  expect(counter.render()).toBe('3it [00:03,  1.00it/s]');
});

test.each([
  [{ totl: 1 }, /unknown counter option "totl"\. The nearest is "total"/],
  [{ description: 'a' }, /The nearest is "desc"/],
  [{ total: '5 kB' }, /option "total" must be a number.*but is "5 kB"/],
  [{ total: -1 }, /option "total"/],
  [{ position: 1.5 }, /option "position" must be a whole number/],
  [{ color: 'puce' }, /option "color" must be a colour/],
  [{ smoothing: 2 }, /option "smoothing"/],
  [{ report: {} }, /report option "to" must be a function/],
  ['five', /counter options must be an object/],
])('the options %o are refused by name', (options, message) => {
  expect(() => counting(options)).toThrow(message);
});

test('a setter refuses a wrong type and keeps the old value', () => {
  const { counter } = counting({ total: 1, desc: 'a' });
  for (const name of ['total', 'desc', 'postfix', 'fields']) {
    expect(() => Reflect.set(counter, name, true)).toThrow(`${name} must be`);
  }
  expect([counter.total, counter.desc]).toEqual([1, 'a']);
});

test('arguments that other libraries take are refused, and not dropped', () => {
  const { manager, counter } = counting({ initial: 2 });
  expect(() => counter.reset(50)).toThrow(/Assign counter\.total/);
  expect(() => manager.log('a', 'b')).toThrow(/takes one string/);
  expect(() => getManager({ mode: 'off' })).toThrow(/new Manager/);
  expect(() => manager.track(Promise.resolve([]))).toThrow(/but is a promise/);
  expect(() => trackStream(process.stdout)).toThrow(/pipeline\(from, trackStream\(\), to\)/);
  expect(inspect(counter)).toContain('count: 2');
});

test('using closes counters and stops managers', () => {
  const { manager, counter } = counting();
  const child = counter.counter(3, 'short form');
  child[Symbol.dispose]();
  expect(child.snapshot()).toMatchObject({ total: 3, desc: 'short form', state: 'done' });
  manager[Symbol.dispose]();
  expect(counter.snapshot().state).toBe('done');
});

describe('the rate', () => {
  test('ignores the initial count', () => {
    const { counter, run } = counting({ total: 1010, initial: 1000 });
    run(5, 100);
    expect(counter.snapshot().rate).toBeCloseTo(10);
    expect(counter.snapshot().remainingMs).toBeCloseTo(500);
  });

  test('stays steady under bursts', () => {
    const { counter, clock, run } = counting();
    for (let burst = 0; burst < 20; burst++) {
      clock.now += 900;
      if (burst > 2) expect(counter.snapshot().rate / 100).toBeCloseTo(1, 0.7);
      run(100, 1);
      if (burst > 2) expect(counter.snapshot().rate / 100).toBeCloseTo(1, 0.7);
    }
  });

  test('follows a change, decays in a stall, and is the lifetime average at the end', () => {
    const { counter, clock, run } = counting();
    run(300, 100, 10);
    run(300, 100, 1);
    expect(counter.snapshot().rate).toBeCloseTo(10.4, 0);
    clock.now += 50_000;
    expect(counter.snapshot().rate).toBeLessThan(2);
    counter.close();
    expect(counter.snapshot().rate).toBeCloseTo(30);
  });

  test('is the plain average with a smoothing of 0', () => {
    const { counter, run } = counting({ smoothing: 0 });
    run(10, 100, 10);
    run(10, 100, 1);
    expect(counter.snapshot().rate).toBe(55);
  });
});

test('a counter can be logged as JSON, and lists none of its insides', () => {
  const counter = testManager({ mode: 'off' }).manager.counter(3).counter(2);
  expect([JSON.stringify({ counter }), Object.keys(counter)]).toEqual(['{"counter":{}}', []]);
});
