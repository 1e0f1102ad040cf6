import stringWidth from 'string-width';
import { describe, expect, test } from 'vitest';
import { drawLine } from '../../src/format/draw-rows.js';
import { Manager, presets } from '../../src/index.js';
import { stripStyles } from '../../src/text/sanitize.js';
import { FakeTerminal, inFile, onScreen } from '../support/fakes.js';
import { drawRows, rowOf } from '../support/rows.js';

const MiB = 2 ** 20;
const pinned = (screen) => screen.rows.slice(-screen.reserved);
const barOf = (row) => /(?<=\|).*(?=\|)|[━╸─]+/.exec(row);
const barPlaces = (rows) => new Set(rows.map(barOf).map((bar) => `${bar.index}+${bar[0].length}`));

function downloads(columns, format) {
  const made = onScreen({ columns, rows: 20, defaults: { format } });
  const { manager, clock } = made;
  const all = manager.counter({ desc: 'Downloads', unit: 'bytes', total: 50.3 * MiB });
  const tar = all.counter({ desc: 'runtime.tar', unit: 'bytes', total: 13.8 * MiB });
  const pages = manager.counter({ desc: 'Pages', total: 4 });
  clock.now = 2000;
  all.update(24 * MiB);
  tar.update(6 * MiB);
  pages.update(2);
  return { ...made, all, tar, pages };
}

describe.each(['classic', 'modern'])('%s rows', (format) => {
  test.each([50, 80, 120])('have their bars at the same cells, in %i columns', (columns) => {
    expect(barPlaces(pinned(downloads(columns, format).screen)).size).toBe(1);
  });

  test.each([80, 120])('do not move for one row’s postfix or failure, in %i columns', (columns) => {
    const { screen, tar } = downloads(columns, format);
    const before = pinned(screen);
    for (const postfix of ['try 2', 'a long postfix '.repeat(9)]) {
      tar.postfix = postfix;
      const [all, own, pages] = pinned(screen);
      expect([all, pages]).toEqual([before[0], before[2]]);
      expect(own).toContain(postfix.slice(0, 5));
      expect(own.search(/<|left/)).toBe(before[1].search(/<|left/));
    }
    tar.fail('connection reset by the other side');
    expect([pinned(screen)[0], pinned(screen).at(-1)]).toEqual([before[0], before[2]]);
  });

  test('grow at once, and shrink back only after some seconds', () => {
    const { screen, all, clock } = downloads(100, format);
    const start = () => barOf(pinned(screen)[0]).index;
    const narrow = start();
    const child = all.counter({ desc: 'a longer name.tar', total: 2 });
    const wide = start();
    expect(wide).toBeGreaterThan(narrow);
    child.close();
    clock.now += 3000;
    all.refresh();
    expect(start()).toBe(wide);
    clock.now += 3000;
    all.refresh();
    expect(start()).toBe(narrow);
  });
});

test('columns go whole, the least useful first, and a label loses its middle', () => {
  const row = rowOf({ desc: 'backup-of-the-database-2024.tar', count: 500, total: 1000, elapsedMs: 5000 });
  expect([100, 80, 66, 58, 47, 38, 20, 8].map((columns) => drawRows([row], columns).rows[0])).toMatchInlineSnapshot(`
    [
      "backup-of-the-database-2024.tar:  50%|█████████████             | 500/1000 [00:05<00:05, 100.00it/s]",
      "backup-of-the-database-2024.tar:  50%|█████████         | 500/1000 [00:05<00:05]",
      "backup-of…e-2024.tar:  50%|███████▌       | 500/1000 [00:05<00:05]",
      "backup-of…e-2024.tar:  50%|██████      | 500/1000 [<00:05]",
      "backup-of…e-2024.tar:  50%|█████     | [<00:05]",
      "backup-of…e-2024.tar:  50%|█████     |",
      "bac….tar:  50%|██  |",
      "ba…tar: ",
    ]
  `);
});

test.each(Object.keys(presets))('at every width from 1 up, %s rows fit and cut no number', (format) => {
  const rows = [
    rowOf({ format, desc: '漢字 first', count: 4321, total: 98_765, elapsedMs: 61_000, postfix: { loss: 0.123 } }),
    rowOf({ format, desc: 'a rather long name of a file.bin', count: 7 * MiB, total: 9 * MiB, unit: 'bytes' }, 1),
    rowOf({ format, count: 1081, unit: 'files' }, 3),
    rowOf({ format, desc: 'gone', count: 1, total: 3, state: 'failed', reason: 'status 40404 from the host' }, 1),
    rowOf({ format, desc: 'held', count: 12, total: 10, state: 'paused' }),
    rowOf({ format, desc: 'ended', count: 2, total: 10, state: 'stopped' }),
  ];
  const numbersIn = (text) => text.replace(/\[[ #\d]*\]/, '').match(/\d+(?:[.,:]\d+)*/g) ?? [];
  const textsAt = (columns, options) => drawRows(rows, columns, options).rows.map(stripStyles);
  const whole = textsAt(400).map(numbersIn);
  for (let columns = 1; columns <= 130; columns++) {
    const texts = textsAt(columns);
    const tooLong = [...texts, ...textsAt(columns, { isFinal: true })].filter((text) => stringWidth(text) > columns);
    expect(tooLong, `${columns} columns`).toEqual([]);
    const cut = texts.filter((text, index) => numbersIn(text).some((number) => !whole[index].includes(number)));
    expect(cut, `${columns} columns`).toEqual([]);
    if (columns >= 30) expect(texts[0]).toMatch(/漢字 first.* 4(\.\d+)?%/);
  }
});

test.each(['classic', 'ascii', 'compact'])('a %s row of a table says what its plain line says', (format) => {
  const rows = [
    rowOf({ format, desc: 'one', count: 999, total: 1000, postfix: 'x=1' }),
    rowOf({ format, desc: 'second', count: 0, total: 5, unit: 'bytes' }),
    rowOf({ format, desc: 'third', count: 3, total: 5, elapsedMs: 4e6, state: 'failed', reason: 'no disk' }),
  ];
  const words = (text) =>
    stripStyles(text)
      .replace(/\|.*\||\[[ #\d]*\]/, 'bar')
      .replace(/ +/g, ' ')
      .trimEnd();
  const viewport = { columns: Number.POSITIVE_INFINITY, colorDepth: 0, isUnicode: true };
  expect(drawRows(rows, 200).rows.map(words)).toEqual(
    rows.map((row) => words(drawLine(row.format, row.snapshot, viewport))),
  );
});

test('rows of one template get equal bars, and a fill takes the rest', () => {
  const format = '{desc} |{bar}| {n}{postfix}';
  const { manager, screen } = onScreen({ columns: 30, defaults: { format, total: 1000 } });
  manager.counter({ desc: 'a', initial: 500, postfix: 'try 2' });
  manager.counter({ desc: 'bcd' });
  manager.counter({ desc: 'own', format: '{desc}{fill:.}{n}' });
  expect(pinned(screen)).toEqual(['a   |██████▌      | 500, try 2', 'bcd |             | 0', `own${'.'.repeat(26)}0`]);
});

test('the default row has a coloured bar and dim figures, also after it is patched', () => {
  const { manager, screen } = onScreen({ defaults: {} });
  const counter = manager.counter(10, 'a');
  counter.update(5);
  const at = (text) => screen.cell(9, screen.rows[9].lastIndexOf(text));
  expect([at('█').getFgColor(), Boolean(at('5/').isDim()), Boolean(at('%').isDim())]).toEqual([6, true, false]);
  counter.pause();
  expect([screen.cell(9, 8).getFgColor(), at('paused').getFgColor(), at('paused').isDim()]).toEqual([3, 3, 0]);
});

test('a frame writes only the cells that changed', () => {
  const terminal = new FakeTerminal(200, 10);
  const manager = new Manager({ stream: terminal, refreshMs: 0, clock: () => 0 });
  const counter = manager.counter({ total: 1000, desc: 'label', initial: 500 });
  const { feed } = terminal.screen;
  let written = '';
  terminal.screen.feed = (data) => {
    written += data;
    feed.call(terminal.screen, data);
  };
  counter.update();
  expect([terminal.screen.rows[9].includes(' 501/1000 '), written.includes('██')]).toEqual([true, false]);
  manager.stop();
});

describe('presets.modern', () => {
  function everyOutcome({ manager, clock }) {
    const counter = (desc, options) => manager.counter({ desc, format: presets.modern, ...options });
    const [done, said, warned, skipped, failed] = ['Done', 'Said', 'Warned', 'Skipped', 'Failed'].map((desc) =>
      counter(desc),
    );
    const [short, over, held] = ['Short', 'Over', 'Held'].map((desc) => counter(desc, { total: 10 }));
    const scan = counter('Scanning', { unit: 'files' });
    counter('Waiting', { pending: true });
    clock.now = 600;
    done.close();
    said.succeed('12 files');
    warned.warn('2 were stale');
    skipped.skip('no changes');
    failed.fail(new Error('404 Not Found'));
    short.update(3);
    short.close();
    held.update(5);
    held.pause();
    clock.now = 12_000;
    scan.update(1081);
    over.update(12);
  }

  test('marks each outcome, live and in the log', () => {
    const made = onScreen({ columns: 72, rows: 24 });
    everyOutcome(made);
    expect(pinned(made.screen)).toMatchInlineSnapshot(`
      [
        "✓ Done      0.6s",
        "✓ Said      0.6s  12 files",
        "! Warned    0.6s  2 were stale",
        "↓ Skipped   skipped: no changes",
        "✗ Failed    0.6s  404 Not Found",
        "■ Short     ━━━━╸───────────  30%   3/10   5.0/s      0.6s",
        "⠋ Over      ━━━━━━━━━━━━━━━━ 120%  12/10   1.0/s       12s",
        "‖ Held      ━━━━━━━━────────  50%   5/10   8.3/s    paused",
        "⠋ Scanning  1,081 files  90/s  12s",
        "○ Waiting",
      ]
    `);
    expect(made.screen.cell(23, 2).isDim()).toBeTruthy();
    made.manager.stop();
    expect(made.screen.lines.slice(-4)).toMatchInlineSnapshot(`
      [
        "✓ Over      ━━━━━━━━━━━━━━━━━━ 120%  12/10  1.0/s   12s",
        "■ Held      ━━━━━━━━━─────────  50%   5/10  8.3/s  0.6s",
        "✓ Scanning  1,081 files  90/s  12s",
        "○ Waiting   not run",
      ]
    `);
  });

  test('has no spinner in plain lines', () => {
    const made = inFile({ plainIntervalMs: 10_000, refreshMs: 0 });
    everyOutcome(made);
    made.manager.stop();
    expect(made.file.lines).toMatchInlineSnapshot(`
      [
        "✓ Done  0.6s",
        "✓ Said  0.6s  12 files",
        "! Warned  0.6s  2 were stale",
        "↓ Skipped  skipped: no changes",
        "✗ Failed  0.6s  404 Not Found",
        "■ Short  ━━━───────  30%  3/10  5.0/s  0.6s",
        "• Over  ──────────   0%  0/10  no progress for 12s",
        "• Scanning  1,081 files  90/s  12s",
        "✓ Over  ━━━━━━━━━━ 120%  12/10  1.0/s  12s",
        "■ Held  ━━━━━─────  50%  5/10  8.3/s  0.6s",
        "✓ Scanning  1,081 files  90/s  12s",
        "○ Waiting  not run",
      ]
    `);
  });

  test('is ASCII where it must be', () => {
    const made = onScreen({ columns: 72, rows: 24, defaults: { ascii: true } });
    everyOutcome(made);
    const rows = pinned(made.screen);
    expect(rows.join('')).toMatch(/^[ -~]+$/);
    expect([rows.map((row) => row[0]).join(''), /=+-+ {2}30%/.test(rows[5])]).toEqual(['++!>x~-=-.', true]);
  });

  test('has a bar of at most 40 cells', () => {
    expect(barOf(pinned(downloads(200, 'modern').screen)[0])[0]).toHaveLength(40);
  });
});

test('a long label costs the rate before it costs the bar, so a wider window has no stub of a bar', () => {
  const desc = 'rolldown-binding.linux-x64-gnu.node';
  const row = rowOf({ format: 'modern', desc, count: MiB, total: 2 * MiB, unit: 'bytes', elapsedMs: 5000 });
  for (let columns = 80; columns <= 120; columns++) {
    expect(barOf(stripStyles(drawRows([row], columns).rows[0]))[0].length, `${columns}`).toBeGreaterThanOrEqual(16);
  }
});

test('final lines give up the rate where that keeps a reason on its row', () => {
  const { manager, screen, clock } = onScreen({ columns: 80, defaults: { format: 'modern' } });
  const counter = manager.counter({ desc: 'Compress with Brotli', unit: 'bytes', total: 36 * MiB });
  clock.now = 5000;
  counter.update(18 * MiB);
  counter.warn('out of time');
  expect(screen.lines).toEqual([expect.stringMatching(/ 50% +18\.0\/36\.0 MiB +5\.0s +out of time$/)]);
});
