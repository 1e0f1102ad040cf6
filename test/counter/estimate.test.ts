import { describe, expect, test } from 'vitest';
import { generateTraces } from '../../bench/estimates/traces.js';
import { CounterModel } from '../../src/counter/counter-model.js';
import { History } from '../../src/counter/estimate/history.js';
import { Manager } from '../../src/index.js';

function job(options) {
  const clock = { now: 0 };
  const counter = new Manager({ mode: 'off', clock: () => clock.now }).counter(options);
  let state = 1;
  const random = () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  /** With a `spread` of 1, items take from nothing to twice `itemMs`. */
  const run = (items, itemMs, { amount = 1, spread = 0 } = {}) => {
    for (let item = 0; item < items; item++) {
      clock.now += itemMs * (1 + spread * (2 * random() - 1));
      counter.update(amount);
    }
  };
  const left = () => counter.snapshot().remainingMs;
  return { clock, counter, run, random, left, rate: () => counter.snapshot().rate };
}

function expectNear(value, truth, share) {
  expect(value).toBeGreaterThanOrEqual(truth * (1 - share));
  expect(value).toBeLessThanOrEqual(truth * (1 + share));
}

describe('slow items', () => {
  test('count down between updates, in the row too', () => {
    const { clock, counter, run } = job(20);
    run(10, 60_000);
    clock.now += 45_000;
    expect(counter.render()).toContain('[10:45<09:15, 60.00s/it]');
  });

  test('give a steady estimate and rate when they are uneven', () => {
    const { counter, run, left, rate } = job(200);
    run(60, 60_000, { spread: 0.9 });
    while (counter.count < 150) {
      run(1, 60_000, { spread: 0.9 });
      expectNear(left(), (200 - counter.count) * 60_000, 0.25);
      expectNear(rate(), 1 / 60, 0.5);
    }
  });

  test.each([4, 8, 24])('in a pool of %d end in clusters, which does not show', (workers) => {
    const { clock, counter, random, left } = job(25 * workers);
    const ends = [];
    for (let worker = 0; worker < workers; worker++) {
      for (let item = 0, at = 0; item < 25; item++) {
        at += 58_000 + 4000 * random();
        ends.push(at);
      }
    }
    ends.sort((a, b) => a - b);
    for (let second = 0; second < 1200; second++) {
      while (ends[0] <= second * 1000) {
        clock.now = ends.shift();
        counter.update();
      }
      clock.now = second * 1000;
      if (second > 190) expectNear(left(), ends.at(-1) - clock.now, 0.12);
    }
  });
});

describe('set-up before the first item', () => {
  test('leaves the time left unknown until there is enough to go on', () => {
    const { clock, counter, run } = job(2000);
    clock.now = 5000;
    run(1, 5);
    expect(counter.render()).toContain('[00:05<?,');
    run(19, 5);
    expect(counter.render()).toContain('[00:05<?, ?it/s]');
  });

  test.each([5, 2000])('does not count as work: %d ms an item', (itemMs) => {
    const { clock, run, left, rate } = job(2000);
    clock.now = 60_000;
    run(120, itemMs);
    expectNear(left(), 1880 * itemMs, 0.01);
    expectNear(rate(), 1000 / itemMs, 0.01);
  });
});

describe('a lasting change of pace is followed within 100 items', () => {
  test.each([
    [0, 100],
    [0.01, 60_000],
    [10, 100],
    [100, 10],
    [60_000, 6000],
    [1000, 10],
  ])('from %d ms to %d ms', (beforeMs, afterMs) => {
    for (const before of [200, 1007, 20_000]) {
      const { run, left, rate } = job(before + 1100);
      run(before, beforeMs, { spread: 0.8 });
      run(100, afterMs, { spread: 0.8 });
      expectNear(left(), 1000 * afterMs, 0.2);
      expectNear(rate(), 1000 / afterMs, 0.3);
    }
  });

  test.each([0, 1, 50])('a leap over finished work after %d items is not speed', (before) => {
    const { run, left } = job(10_000);
    run(before, 100);
    run(1, 100, { amount: 8000 - before });
    run(100, 100);
    expectNear(left(), 190_000, 0.1);
  });

  test('a slow patch in a fast loop is not one', () => {
    const { run, left } = job(100_000);
    run(50_000, 0.1);
    run(100, 2);
    expectNear(left(), 4990, 0.1);
  });
});

describe('bursts', () => {
  test.each([
    [50, 100],
    [500, 2],
    [100, 0],
  ])('of %d items, %d ms apart, once a minute give a steady finish', (size, itemMs) => {
    const { clock, run, left } = job(30 * size);
    for (let burst = 0; burst < 20; burst++) {
      const check = () => burst >= 4 && expectNear(clock.now + left(), 30 * 60_000, 0.05);
      clock.now += 60_000 - size * itemMs;
      check();
      for (let item = 0; item < size; item++) {
        run(1, itemMs);
        check();
      }
    }
  });

  test('that begin at once, as under a rate limit, are known by the third', () => {
    const { clock, run, left } = job(4000);
    for (let burst = 0; burst < 3; burst++) {
      if (burst > 0) clock.now += 58_000;
      run(200, 10);
    }
    expectNear(left(), 17 * 60_000, 0.35);
  });
});

describe('a stall', () => {
  test('raises the time left and lowers the rate while it lasts, and is over with the next update', () => {
    const { clock, run, left, rate } = job(4000);
    run(20, 5000, { amount: 100 });
    clock.now += 55_000;
    expect(left()).toBe(145_000);
    expect(rate()).toBeLessThan(12);
    for (let step = 1; step < 10; step++) {
      run(1, 5000, { amount: 100 });
      expectNear(left(), 100_000 - 5000 * step, 0.01);
      expectNear(rate(), 20, 0.01);
    }
  });

  test('is not what a large item takes', () => {
    const { run, left } = job(2e6);
    run(100, 10, { amount: 1000 });
    run(1, 9000, { amount: 900_000 });
    expectNear(left(), 10_000, 0.01);
  });
});

test.each([0, 250])('a rewind to %d leaves the speed as it was', (count) => {
  const { counter, run, left, rate } = job(1000);
  run(400, 100);
  counter.set(count);
  expect([rate(), left()]).toEqual([10, (1000 - count) * 100]);
  run(50, 100);
  expect([rate(), left()]).toEqual([10, (950 - count) * 100]);
});

describe('time in which the process was stopped', () => {
  // The signal that tells of a stop comes after the timers that the stop has made late.
  test.each([
    [undefined, 0],
    [undefined, 1],
    [undefined, 3],
    [0.3, 0],
    [0.3, 1],
    [0, 1],
  ])('is not work, however often: smoothing %s, told %d updates late', (smoothing, late) => {
    let now = 0;
    const model = new CounterModel({ total: 1000, smoothing }, () => now, undefined);
    for (let stop = 0; stop < 4; stop++) {
      for (let item = 0; item < 100 - late; item++) {
        now += 40;
        model.add(1);
      }
      now += 9000 + 40 * late;
      for (let item = 0; item < late; item++) model.add(1);
      model.timing.discountStop(9000, now);
    }
    const { elapsedMs, rate, averageRate, remainingMs } = model.snapshot();
    expect([elapsedMs, averageRate]).toEqual([52_000, 25]);
    expectNear(rate, 25, 0.03);
    expectNear(remainingMs, 24_000, 0.03);
  });
});

test('an explicit smoothing gives a fading average, and the time left at that rate', () => {
  const { run, left, rate } = job({ total: 1000, smoothing: 0.5 });
  run(300, 100, { amount: 2 });
  run(20, 100);
  // Half of the old 20 a second is forgotten in two seconds.
  expect(rate()).toBeCloseTo(15, 2);
  expect(left()).toBeCloseTo(380_000 / rate());
});

test('the figures are finite, and do not depend on how often they are read', () => {
  for (const [name, samples] of Object.entries(generateTraces(7))) {
    const [often, once] = [true, false].map((isRead) => {
      const { clock, counter } = job(samples[0][2] + 1);
      for (const [ms, count] of samples) {
        clock.now = (clock.now + ms) / 2;
        const { rate, remainingMs } = isRead ? counter.snapshot() : { rate: null, remainingMs: null };
        if (![rate, remainingMs].every((value) => value === null || (value > 0 && value < 1e15))) expect.fail(name);
        clock.now = ms;
        counter.set(count);
      }
      const { rate, remainingMs } = counter.snapshot();
      return [rate, remainingMs];
    });
    expect(often, name).toEqual(once);
    expect(once).not.toContain(null);
  }
});

test('a history of any length keeps few points, and is still exact for recent work', () => {
  const history = new History();
  for (let second = 0; second < 100_000; second++) history.add(1000, second < 99_990 ? 1 : 3);
  expect(history.length).toBeLessThan(50);
  expect(history.slope(8000)).toBeCloseTo(0.003, 6);
});
