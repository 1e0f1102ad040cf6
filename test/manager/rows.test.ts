import { describe, expect, test } from 'vitest';
import { onScreen, testManager } from '../support/fakes.js';

const pinned = (screen) => (screen.reserved === 0 ? [] : screen.rows.slice(-screen.reserved));

test('the default rows are tqdm’s, with children indented and the bars lined up', () => {
  const { manager, screen, clock } = onScreen({ columns: 72, defaults: {} });
  const files = manager.counter({ total: 4, desc: 'Files', unit: 'files' });
  manager.counter({ desc: 'Lines' });
  const bytes = files.counter({ total: 4096, desc: 'a.txt', unit: 'bytes' });
  clock.now = 1000;
  files.update(3);
  bytes.update(1024);
  expect(pinned(screen)).toEqual([
    'Files:    75%|█████████▊   |             3/4 [00:01<00:00,  3.00files/s]',
    '  a.txt:  25%|███▎         | 1.00KiB/4.00KiB [00:01<00:03,    1.00KiB/s]',
    'Lines:   0it [00:01, ?it/s]',
  ]);
});

test('the area grows and shrinks, and is released when the last counter closes', () => {
  const { manager, screen, terminal } = onScreen();
  terminal.write('half a line');
  const parent = manager.counter({ desc: 'a' });
  const child = parent.counter({ desc: 'b' });
  expect(pinned(screen)).toEqual(['a   0', '  b 0']);
  child.close();
  expect([screen.reserved, screen.cursor]).toEqual([1, { row: 0, column: 11 }]);
  parent.close();
  expect([screen.lines, screen.isSane, screen.cursor]).toEqual([['a 0', 'half a line'], true, { row: 1, column: 11 }]);
});

test('a position fixes a row, and one that is taken gives the next free one', () => {
  const { manager, screen } = onScreen({ rows: 12 });
  for (const [desc, position] of [['c', 2], ['x'], ['d', 2], ['a', 0]]) manager.counter({ desc, position });
  expect(pinned(screen)).toEqual(['a 0', 'x 0', 'c 0', 'd 0']);
  manager.stop();
  expect(screen.lines).toEqual(['a 0', 'x 0']);
});

test('a finished bar keeps its row until rows run short, and is then written once', () => {
  const { manager, screen } = onScreen({ maxRows: 3 });
  manager.counter({ desc: 'a' });
  manager.counter({ desc: 'b' }).close();
  manager.counter({ desc: 'c' }).close();
  expect(pinned(screen)).toEqual(['a 0', 'b 0', 'c 0']);
  manager.counter({ desc: 'd' });
  expect([screen.rows[0], pinned(screen)]).toEqual(['b 0', ['a 0', 'c 0', 'd 0']]);
  manager.stop();
  manager.stop();
  expect(screen.lines).toEqual(['b 0', 'a 0', 'c 0', 'd 0']);
});

test('delayMs hides a short job altogether, and disable any job', () => {
  const { manager, screen, clock } = onScreen();
  manager.counter({ desc: 'quick', delayMs: 500 }).close();
  const hidden = manager.counter({ desc: 'hidden', disable: true });
  hidden.counter({ desc: 'child', leave: true }).update();
  const slow = manager.counter({ desc: 'slow', delayMs: 500 });
  slow.update();
  expect(screen.lines).toEqual([]);
  clock.now = 500;
  slow.update();
  expect(pinned(screen)).toEqual(['slow 2']);
});

test('total, desc, postfix and fields can change while it runs', () => {
  const { manager, screen } = onScreen();
  const counter = manager.counter({ format: '{desc} {total} {step}{postfix}', fields: { step: 'a' } });
  Object.assign(counter, { total: 130, desc: 'Docs', postfix: { loss: 0.25 } });
  counter.fields.step = 'b';
  expect(pinned(screen)).toEqual(['Docs 130 b, loss=0.25']);
});

test('after stop, counters count and show nothing', () => {
  const { manager, screen } = onScreen();
  manager.stop();
  const counter = manager.counter({ desc: 'late' });
  counter.update();
  counter.close();
  expect([counter.count, screen.lines]).toEqual([1, []]);
});

describe('with more bars than rows', () => {
  test('half the screen is used, and the last row counts the hidden ones', () => {
    const { manager, screen } = onScreen({ rows: 8 });
    for (const desc of 'abcdefg') manager.counter({ desc });
    expect(pinned(screen)).toEqual(['a 0', 'b 0', 'c 0', '… and 4 more']);
  });

  test('moving bars and their parents come first', () => {
    const { manager, screen, clock } = onScreen({ rows: 8 });
    const counters = Array.from({ length: 500 }, (_, index) => manager.counter({ desc: `n${index}` }));
    const child = counters[300].counter({ desc: 'busy' });
    clock.now = 5000;
    child.update();
    counters[499].update();
    expect(pinned(screen)).toEqual(['n300   0', '  busy 1', 'n499   1', '… and 498 more']);
  });

  test('two managers share the room', () => {
    const { manager, screen, terminal } = onScreen({ rows: 8 });
    const other = testManager({ stream: terminal, refreshMs: 0, defaults: { format: '{desc}' } }).manager;
    for (const desc of 'abcdef') manager.counter({ desc });
    other.counter({ desc: 'other' });
    expect(pinned(screen)).toEqual(['a 0', 'b 0', '… and 4 more', 'other']);
  });
});

describe('users’ text', () => {
  test('never wraps, and a long description is shortened before the numbers', () => {
    const { manager, screen } = onScreen({ columns: 60, defaults: {} });
    manager.counter({ total: 10, desc: '漢字👍é'.repeat(30) });
    expect(screen.lines.filter(Boolean)).toEqual([
      expect.stringMatching(/^漢字👍é.*….*👍é: {3}0%\|.*\| 0\/10 \[00:00<\?, \?it\/s\]$/u),
    ]);
  });

  test('is not shortened for the label column where no bar would gain by it', () => {
    const { manager, screen } = onScreen({ columns: 40 });
    manager.counter({ desc: 'a rather long description' });
    manager.counter({ desc: 'short' });
    expect(pinned(screen)).toEqual(['a rather long description 0', 'short        0']);
  });

  test('keeps its colours, which end with the row', () => {
    const { manager, screen, terminal } = onScreen({ rows: 4 });
    manager.counter({ desc: '\x1b[31mred' }).close();
    terminal.write('plain');
    expect([screen.cell(0, 0).getFgColor(), screen.cell(1, 0).isFgDefault()]).toEqual([1, true]);
    expect(screen.lines).toEqual(['red 0', 'plain']);
  });

  test('shows every other control as harmless text', () => {
    const { manager, screen } = onScreen();
    manager.counter({
      desc: 'a\nb\x1b[2J{n}',
      postfix: '\x07\r',
      format: '{desc}{postfix}{x}',
      fields: { x: '\x9bH' },
    });
    expect(pinned(screen)).toEqual(['a\\nb\\x1b[2J{n}, \\x07\\r\\x9bH']);
  });
});

test('status rows are placed, filled and timed, and their text is never a template', () => {
  const { manager, screen, clock } = onScreen({ columns: 20 });
  const status = manager.status('{n} left');
  manager.status('mid', { align: 'center', fill: '-', background: 'blue' });
  manager.status({ text: 'end', align: 'right', leave: false });
  const timed = manager.status({ format: '{stage}{fill:.}{elapsed}', fields: { stage: 'one' } });
  clock.now = 65_000;
  timed.fields = { stage: 'two' };
  expect(pinned(screen)).toEqual(['{n} left', '--------mid---------', '                 end', 'two............01:05']);
  expect(screen.cell(7, 0).getBgColor()).toBe(4);
  status.text = 'done';
  manager.stop();
  expect(screen.lines).toEqual(['done', '--------mid---------', 'two............01:05']);
});

test('done, failed and paused look different, in colour and in words', () => {
  const { manager, screen } = onScreen({ defaults: { format: '{bar:2}', total: 2, initial: 2 } });
  const [running, done, failed, paused] = Array.from({ length: 4 }, () => manager.counter());
  done.close();
  failed.fail('no disk');
  paused.pause();
  running.refresh();
  expect(pinned(screen)).toEqual(['██', '██', '██ failed: no disk', '██ paused']);
  expect([6, 7, 8, 9].map((row) => screen.cell(row, 0).getFgColor())).toEqual([-1, 2, 1, 3]);
});
