import { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Manager } from '../../src/index.js';
import { catchWarnings, FakeTerminal, onScreen, testManager } from '../support/fakes.js';
import { project, run } from '../support/programs.js';
import { eventually } from '../support/wait.js';

test('there is one write a frame and one frame per refreshMs, however many bars there are', () => {
  const { manager, terminal, screen, clock } = onScreen({ refreshMs: 100, rows: 30 });
  const counters = Array.from({ length: 10 }, () => manager.counter());
  for (; clock.now < 1000; clock.now++) for (const counter of counters) counter.update();
  expect(terminal.writes).toBe(10);
  manager.stop();
  expect(screen.lines.map((line) => line.trim())).toEqual(Array(10).fill('1000'));
});

test('the screen never keeps half of the changes of one tick, and frames keep to refreshMs on average', async () => {
  const terminal = new FakeTerminal();
  const manager = new Manager({ stream: terminal, refreshMs: 20, defaults: { format: '{n}' } });
  const counters = [0, 1, 2, 3, 4].map(() => manager.counter());
  const seen = new Set();
  const [startedAt, writesBefore] = [performance.now(), terminal.writes];
  for (let round = 1; round <= 60; round++) {
    for (const counter of counters) counter.update();
    await sleep(3);
    seen.add(new Set(terminal.screen.lines.filter(Boolean)).size);
  }
  // Eight may come early, and each other one may be followed by the rest of its tick.
  expect(terminal.writes - writesBefore).toBeLessThan(10 + (2 * (performance.now() - startedAt)) / 20);
  await eventually(() => expect(terminal.screen.text).toMatch(/(60\s*){5}/));
  manager.stop();
  expect([...seen]).toEqual([1]);
});

test.each([
  ['updates of two bars in one tick', (a, b) => [a.update(), b.update()], 1],
  ['a hot loop', (a) => a.update(), 5000],
])('a new label and a new row are drawn at once, after %s', async (_name, change, times) => {
  const terminal = new FakeTerminal();
  const manager = new Manager({ stream: terminal, defaults: { format: '{desc}' } });
  const [files, bytes] = [manager.counter({ desc: 'reading' }), manager.counter({ desc: 'bytes' })];
  for (let round = 0; round < 5; round++) {
    await sleep(20);
    for (let time = 0; time < times; time++) change(files, bytes);
  }
  files.desc = 'compressing';
  expect(terminal.screen.text).toMatch(/compressing/);
  for (let time = 0; time < times; time++) bytes.desc = `file ${time}`;
  manager.counter({ desc: 'next' });
  expect(terminal.screen.text).toMatch(/next/);
  manager.stop();
});

test('a frame is synchronized output', () => {
  const { manager, screen } = onScreen();
  const modes = [];
  screen.xterm.parser.registerCsiHandler(
    { final: 'r' },
    () => modes.push(screen.xterm.modes.synchronizedOutputMode) < 0,
  );
  manager.counter();
  expect([modes, screen.xterm.modes.synchronizedOutputMode]).toEqual([[true, true], false]);
});

test('code that runs in a frame may log, update, refresh and close', () => {
  const { manager, terminal, screen } = onScreen();
  const other = manager.counter({ desc: 'other' });
  let [depth, deepest, isArmed] = [0, 0, false];
  const meddle = () => {
    deepest = Math.max(deepest, ++depth);
    if (isArmed) {
      isArmed = false;
      terminal.write('from a frame\n');
      other.update();
      other.refresh();
      other.close();
      meddler.close();
    }
    depth--;
    return 'meddler';
  };
  const meddler = manager.counter({ format: '{meddle}', fields: { meddle } });
  isArmed = true;
  meddler.update();
  expect([screen.lines, screen.isSane, deepest]).toEqual([['from a frame', 'other 1', 'meddler'], true, 1]);
});

test('a stream that throws does not reach the program', () => {
  const write = () => {
    throw Object.assign(new Error('gone'), { code: 'EIO' });
  };
  const counter = testManager({
    stream: { isTTY: true, columns: 40, rows: 10, write },
    refreshMs: 0,
  }).manager.counter();
  counter.update();
  counter.close();
  expect(counter.count).toBe(1);
});

test('a reader that takes nothing is sent no queue of frames', () => {
  const stream = Object.assign(new Writable({ write() {} }), { isTTY: true, columns: 80, rows: 10 });
  const counter = testManager({ stream, refreshMs: 0 }).manager.counter();
  for (let step = 0; step < 20_000; step++) counter.update();
  expect(stream.writableLength).toBeLessThan(20_000);
});

test.each(['region', 'inline'])(
  'in %s mode, any sequence of events keeps the log whole and shows each bar once',
  (mode) => {
    const warnings = catchWarnings();
    const event = fc.tuple(
      fc.constantFrom(
        'open',
        'open',
        'child',
        'fixed',
        'update',
        'log',
        'log',
        'part',
        'close',
        'close',
        'resize',
        'suspend',
      ),
      fc.nat(1000),
      fc.nat(1000),
    );
    fc.assert(
      fc.property(fc.array(event, { maxLength: 60, size: 'max' }), (events) => {
        const terminal = new FakeTerminal(40, 12);
        const { manager } = testManager({ stream: terminal, mode, refreshMs: 0, defaults: { format: '{desc} {n}' } });
        const { screen } = terminal;
        const counters = [];
        let log = '';
        const print = (text) => {
          log += text;
          terminal.write(text);
        };
        for (const [index, [kind, a, b]] of events.entries()) {
          const some = counters[a % counters.length];
          const options = { desc: `bar${index}.`, leave: b % 2 === 0 };
          if (kind === 'open' || kind === 'fixed')
            counters.push(manager.counter({ ...options, position: kind === 'fixed' ? a % 5 : undefined }));
          if (kind === 'child') counters.push((some ?? manager).counter(options));
          if (kind === 'update') some?.update();
          if (kind === 'close') some?.close();
          if (kind === 'log') print(`log${index}\n`);
          if (kind === 'part' && /(^|\n)$/.test(log)) print('log-');
          if (kind === 'resize') terminal.resize(30 + (a % 50), 4 + (b % 20));
          if (kind === 'suspend') manager.suspend(() => print(`log${index}\n`));
          const bars = screen.text.match(/bar\d+\./g) ?? [];
          expect(bars).toEqual([...new Set(bars)]);
        }
        manager.stop();
        expect(screen.lines.filter((line) => !line.includes('bar')).join('\n')).toBe(log.trimEnd());
        expect(screen.isSane).toBe(true);
      }),
      { seed: 1, numRuns: 150 },
    );
    expect(warnings).toEqual([]);
  },
);

test('200,000 counters opened and closed leave the heap and the listeners flat', async () => {
  const { stdout, stderr } = await run(
    // A compiler on another thread holds garbage of its own.
    'node --expose-gc --single-threaded main.mjs',
    project(`
      import { Manager } from 'footlights';
      const manager = new Manager({ stream: { isTTY: true, columns: 80, rows: 24, write() {} } });
      const listeners = () => process.eventNames().reduce((sum, name) => sum + process.listenerCount(name), 0);
      function churn(count) {
        for (let i = 0; i < count / 2; i++) { const top = manager.counter({ desc: 'n' + i, leave: i % 100 === 0 }); top.update(); top.close(); }
        const parent = manager.counter();
        for (let i = 0; i < count / 2; i++) { const child = parent.counter({ desc: 'n' + i, leave: i % 10 === 0 }); child.update(); child.close(); }
        parent.close();
        gc();
        return [process.memoryUsage().heapUsed, listeners()];
      }
      const [before, after] = [churn(10_000), churn(200_000)];
      console.log(JSON.stringify({ heap: after[0] - before[0], listeners: after[1] - before[1] }));`),
  );
  expect(stderr).toBe('');
  expect(JSON.parse(stdout).listeners).toBe(0);
  expect(JSON.parse(stdout).heap).toBeLessThan(1_000_000);
});
