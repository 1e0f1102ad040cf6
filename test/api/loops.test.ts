import { describe, expect, test } from 'vitest';
import { inFile, onScreen, visible } from '../support/fakes.js';
import { project, run } from '../support/programs.js';

function source(isAsync, failure) {
  const events = [];
  function* items() {
    try {
      for (const item of [1, 2, 3]) {
        events.push(`read ${item}`);
        yield item;
      }
      if (failure) throw failure;
    } finally {
      events.push('closed');
    }
  }
  async function* asyncItems() {
    yield* items();
  }
  return { events, items: isAsync ? asyncItems() : items() };
}

describe.each([
  ['a generator', false],
  ['an async generator', true],
])('%s', (_name, isAsync) => {
  test('is not read ahead, and an item counts once the body is done with it', async () => {
    const { events, items } = source(isAsync);
    const loop = onScreen().manager.track(items);
    for await (const item of loop) events.push(`body ${item} at ${loop.counter.count}`);
    expect(events).toEqual(['read 1', 'body 1 at 0', 'read 2', 'body 2 at 1', 'read 3', 'body 3 at 2', 'closed']);
    expect(loop.counter.snapshot()).toMatchObject({ count: 3, total: null, state: 'done' });
  });

  test('is closed by a break, at the exact count', async () => {
    const { events, items } = source(isAsync);
    const { manager, screen } = onScreen();
    for await (const item of manager.track(items, { desc: 'a' })) if (item === 2) break;
    expect([events.at(-1), screen.lines, screen.isSane]).toEqual(['closed', ['a 1'], true]);
  });

  test('passes its error through unchanged, and marks the bar', async () => {
    const failure = new Error('bad');
    const { manager, screen } = onScreen();
    const consume = async () => {
      for await (const _ of manager.track(source(isAsync, failure).items, { desc: 'a' }));
    };
    await expect(consume()).rejects.toBe(failure);
    expect(screen.lines).toEqual(['a 3 failed: bad']);
  });

  test('can be weighed, and is closed when a weight is no number', async () => {
    const { events, items } = source(isAsync);
    const loop = onScreen().manager.track(items, { weight: (item) => [10, 200][item - 1] });
    const consume = async () => {
      for await (const _ of loop);
    };
    await expect(consume()).rejects.toThrow(/"weight" must be a finite number/);
    expect([loop.counter.count, events.at(-1)]).toEqual([210, 'closed']);
  });
});

test.each([
  [[1, 2, 3]],
  [new Set('abc')],
  [
    new Map([
      [1, 1],
      [2, 2],
      [3, 3],
    ]),
  ],
  ['a👍c'],
  [Uint8Array.of(1, 2, 3)],
])('the total of %o comes from its length or size', (items) => {
  const loop = onScreen().manager.track(items);
  expect([...loop]).toEqual([...items]);
  expect(loop.counter.snapshot()).toMatchObject({ count: 3, total: 3, state: 'done' });
  expect([[...loop], loop.counter.count]).toEqual([[], 3]);
});

test('a throw in the body closes an array’s bar at the exact count', () => {
  const { manager, screen } = onScreen();
  expect(() => {
    for (const item of manager.track(['1', '2', '{'], { desc: 'a' })) JSON.parse(item);
  }).toThrow(SyntaxError);
  expect(screen.lines).toEqual(['a 2']);
});

test('what cannot be iterated is refused before a bar shows', () => {
  const { manager, screen } = onScreen();
  expect(() => manager.track(5)).toThrow(/must be iterable or async iterable, but is 5/);
  expect(screen.reserved).toBe(0);
});

test('a loop that is left early is no success, even with no total', async () => {
  const { manager, file } = inFile({ defaults: { format: 'modern' } });
  const whole = manager.track(source(false).items, { desc: 'whole' });
  for (const _ of whole);
  const left = manager.track(source(true).items, { desc: 'left' });
  for await (const _ of left) break;
  expect(() => {
    for (const _ of manager.track(source(false).items, { desc: 'thrown' })) throw new Error('boom');
  }).toThrow('boom');
  for (const _ of manager.track([1], { desc: 'array', total: null })) break;
  expect(file.lines.map((line) => line.split('  ')[0])).toEqual(['✓ whole', '■ left', '■ thrown', '■ array']);
  expect(left.counter.snapshot()).toMatchObject({ state: 'done', stateDetail: 'short' });
  expect(left.counter.render('{desc} {n}')).toBe('left 0');
});

describe('nested loops', () => {
  const shown = (screen) => screen.lines.filter(Boolean);

  test('show beneath one another with no options, and 10,000 inner ones leave one line', () => {
    const { manager, screen, clock } = onScreen({ refreshMs: 100 });
    let picture = [];
    for (const a of manager.track(Array(100).keys(), { desc: 'a' })) {
      for (const b of manager.track(Array(100).keys(), { desc: 'b' })) {
        for (const _ of manager.track([1, 2], { desc: 'c' })) {
          if (a !== 50 || b !== 7) continue;
          picture = shown(screen);
          clock.now += 100;
        }
      }
    }
    expect([picture, screen.lines]).toEqual([['a     50', '  b   7', '    c 1'], ['a 100']]);
  });

  test('nest in the callback of a built-in function that reads the outer one', () => {
    const { manager, screen } = onScreen();
    Array.from(manager.track([1, 2], { desc: 'outer' }), () => [...manager.track([1], { desc: 'inner' })]);
    expect(shown(screen)).toEqual(['outer 2']);
  });

  test('are not confused with loops that run side by side', async () => {
    const { manager, screen } = onScreen();
    const work = async (desc, length) => {
      for (const _ of manager.track(Array(length), { desc })) {
        await null;
        for (const _ of manager.track([1], { desc: 'inner' }));
      }
    };
    await Promise.all([work('a', 1), work('b', 3), work('c', 2)]);
    expect(screen.lines).toEqual(['a 1', 'b 3', 'c 2']);
  });

  test('leave a line only if they fail, also where their parent cannot be told', async () => {
    const { manager, screen } = onScreen();
    const work = async (desc, failure) => {
      for (const _ of manager.track([1], { desc })) {
        await null;
        for (const _ of manager.track(source(false, failure).items, { desc: `of ${desc}` })) await null;
      }
    };
    await Promise.allSettled([work('a'), work('b', new Error('bad'))]);
    expect(visible(screen).sort()).toEqual(['a 1', 'b 0', 'of b 3 failed: bad']);
  });

  test('are not confused with neighbours that end within one turn of theirs', async () => {
    const { manager, screen } = onScreen({ rows: 20 });
    const job = async (desc, length, turns) => {
      for (const _ of manager.track(Array(length), { desc })) {
        for (let left = turns; left > 0; left--) await new Promise(setImmediate);
      }
      for (const _ of manager.track([1], { desc: `after ${desc}` }));
    };
    const all = [job('a', 1, 30), job('b', 2, 10), job('c', 3, 1)];
    const picture = visible(screen);
    await Promise.all(all);
    expect(picture).toEqual(['a 0', 'b 0', 'c 0']);
    expect(visible(screen)).toEqual(['a 1', 'b 2', 'c 3', 'after c 1', 'after b 1', 'after a 1']);
  });

  test('are found through awaits, helpers and generators', async () => {
    const { manager, screen } = onScreen();
    const bar = (items, desc) => manager.track(items, { desc });
    function* wrapped() {
      for (const item of bar([1, 2], 'generator')) yield item;
    }
    async function* slow() {
      yield await 1;
      yield await 2;
    }
    async function* late() {
      await null;
      for await (const item of bar(slow(), 'late')) yield item;
    }
    const inner = async () => {
      await new Promise(setImmediate);
      for await (const _ of bar(slow(), 'inner')) expect(visible(screen).at(-1)).toMatch(/^ {2}inner/);
    };
    for (const _ of bar([1, 2], 'array')) await Promise.all([inner(), inner()]);
    for await (const _ of bar(slow(), 'async')) await inner();
    for (const _ of wrapped()) await inner();
    for await (const _ of late()) await inner();
    expect(visible(screen)).toEqual(['array 2', 'async 2', 'generator 2', 'late 2']);
  });

  test('or with loops that follow one another', () => {
    const { manager, screen } = onScreen();
    for (const desc of 'ab') for (const _ of manager.track([1], { desc }));
    expect(screen.lines).toEqual(['a 1', 'b 1']);
  });

  test('can be given their parent', () => {
    const { manager, screen } = onScreen();
    for (const _ of manager.counter({ desc: 'a' }).track([1], { desc: 'b' }))
      expect(shown(screen)).toEqual(['a   0', '  b 0']);
    expect(shown(screen)).toEqual(['a   0']);
  });
});

test('a range given to trackMap or to a connection shows one bar', async () => {
  const { stderr } = await run(
    'node main.mjs',
    project(`
      import { getManager, range, trackMap } from 'footlights';
      import { connect } from 'footlights/worker';
      const format = '{n}/{total}';
      await trackMap(range(3), String, { format });
      for (const _ of connect(getManager().createPort()).track(range(5), { format }));`),
  );
  expect(stderr).toBe('3/3\n5/5\n');
});

test('range counts like Python’s, with one bar whether or not it is tracked', async () => {
  const { stdout, stderr } = await run(
    'node main.mjs',
    project(`
      import { range, track } from 'footlights';
      const format = '{n}/{total}';
      const loops = [() => range(3, { format }), () => range(2, 4, { format }), () => range(1, 0, -0.25, { format }), () => range(-1, { format }), () => track(range(2), { format })];
      console.log(JSON.stringify(loops.map((loop) => [...loop()])));
      try { range(0, 5, 0); } catch (error) { console.log(error.message); }`),
  );
  expect(stdout).toMatch(/^\[\[0,1,2\],\[2,3\],\[1,0.75,0.5,0.25\],\[\],\[0,1\]\]\n.*step of a range must be/);
  expect(stderr).toBe('3/3\n2/2\n4/4\n0/0\n2/2\n');
});

test('a loop follows an array that grows or shrinks under it', () => {
  const { manager } = inFile();
  const items = [1, 2, 3];
  const loop = manager.track(items);
  const seen = [];
  for (const item of loop) {
    seen.push([item, loop.counter.count]);
    if (item === 3) items.push(4, 5, 6);
    if (item === 5) items.pop();
  }
  expect(seen).toEqual([1, 2, 3, 4, 5].map((item) => [item, item - 1]));
  expect(loop.counter.snapshot()).toMatchObject({ count: 5, state: 'done' });
});
