import { describe, expect, test, vi } from 'vitest';
import { formatLine, presets, widgets } from '../../src/index.js';
import { stripStyles } from '../../src/text/sanitize.js';
import { catchWarnings, inFile, onScreen } from '../support/fakes.js';

const line = (format, state) => stripStyles(formatLine({ count: 5, total: 10, elapsedMs: 1000, format, ...state }));

test.each([
  [{ chars: ' =', tip: '>', left: '[', right: ']' }, '[====>   ]'],
  [{ chars: '.#', reverse: true }, '.....#####'],
  [{ chars: '-+', width: 4 }, '++--'],
])('a bar with %o', (options, expected) => {
  expect(line([widgets.bar(options)], { width: 10 })).toBe(expected);
});

test('a bar with no total bounces', () => {
  const at = (elapsedMs) => line('{bar:6a}', { total: null, elapsedMs });
  expect([0, 200, 500, 700].map(at)).toEqual(['#     ', '  #   ', '     #', '   #  ']);
});

test('a spinner cycles or follows the progress, and has a final frame', () => {
  const frames = ['a', 'b', 'c'];
  const cycling = [widgets.spinner({ frames, final: '!' })];
  expect([0, 100, 200, 300].map((elapsedMs) => line(cycling, { elapsedMs })).join('')).toBe('abca');
  expect([10, 5].map((count) => line(cycling, { count, state: 'done' }))).toEqual(['!', '■']);
  expect(
    [0, 5, 10].map((count) => line([widgets.spinner({ frames, progress: true }), '{gauge:pie}'], { count })),
  ).toEqual(['a○', 'b◑', 'c●']);
});

test.each([
  ['UTC', 0, 'UTC +0000'],
  ['America/New_York', 0, 'EST -0500'],
  ['America/New_York', 6, 'EDT -0400'],
  ['Europe/Berlin', 6, 'CEST +0200'],
  ['Asia/Kolkata', 0, 'IST +0530'],
  ['Asia/Tokyo', 0, 'JST +0900'],
  ['Asia/Kathmandu', 0, '+0545 +0545'],
])('the time zone of %s in month %i is %s', (zone, month, expected) => {
  vi.stubEnv('TZ', zone);
  vi.spyOn(Date, 'now').mockReturnValue(Date.UTC(2030, month, 15));
  expect(line('{eta:%Z %z}')).toBe(expected);
});

test.each([
  ['{remaining:%H:%M:%S}', '26:03:04'],
  ['{remaining_avg:%dd %T}', '1d 02:03:04'],
  ['{elapsed:%M:%S}', '1563:04'],
  ['{elapsed:%-Hh %-Mm}', '26h 3m'],
  ['{elapsed:%S%%T}', '93784%T'],
  ['{elapsed:%>10}', '%%26:03:04'],
])('the duration %s is %s', (format, expected) => {
  expect(line(format, { elapsedMs: 93_784_500 })).toBe(expected);
});

test('a duration that is not known is a question mark, and a wrong code is named', () => {
  expect(line('{remaining:%T}', { total: null })).toBe('?');
  expect(() => line('{elapsed:%h:%M}')).toThrow(/%h is no duration code/);
});

test('finish time and wall clock take date codes', () => {
  vi.spyOn(Date, 'now').mockReturnValue(new Date(2030, 0, 2, 3, 4, 5).getTime());
  expect(line('{eta} {start:%H:%M:%S} {remaining_words}')).toBe('2030-01-02 03:04:06 03:04:04 1s');
  expect(line('{now:%Y}')).toBe(String(new Date().getFullYear()));
});

test('elastic widgets share the room, in a list or by name', () => {
  const stretch = (character) => ({ elastic: true, render: (_snapshot, width) => character.repeat(width) });
  expect(line([stretch('a'), '|{b}|{fill:.}'], { width: 14, fields: { b: stretch('b') } })).toBe('aaaa|bbbb|....');
});

test('on a narrow row the lowest priority shrinks or goes first', () => {
  const shrinking = { priority: 2, render: (_snapshot, width) => (width >= 7 ? ' second' : ' 2') };
  const format = ['{n}', widgets.text(' first', { priority: 1 }), shrinking];
  expect([14, 13, 7, 2].map((width) => line(format, { width }))).toEqual(['5 first second', '5 second', '5 2', '5']);
});

test('the presets', () => {
  expect(Object.values(presets).map((format) => line(format, { desc: 'job', width: 66 }))).toEqual([
    'job:  50%|████████████▌            | 5/10 [00:01<00:01,  5.00it/s]',
    '• job  ━━━━━━━━━━━━━━━━────────────────  50%  5/10  5.0/s  1s left',
    'job:  50% [#############5             ] 5/10 00:01<00:01  5.00it/s',
    'job:  50.00% 5/10... rate= 5.00it/s, eta=00:01, total=00:01',
  ]);
});

test('a finish format replaces the row, and render gives a message for the log', () => {
  const { manager, file, clock } = inFile();
  const counter = manager.counter({ total: 100, finishFormat: '{n} items in {elapsed_words}, {rate_avg:.2f}/s' });
  clock.now = 5000;
  counter.set(50);
  expect(counter.render('halfway at {elapsed}')).toBe('halfway at 00:05');
  counter.pause();
  clock.now = 9000;
  counter.resume();
  clock.now = 14_080;
  counter.set(100);
  counter.close();
  expect(file.lines.at(-1)).toBe('100 items in 10s, 9.92/s');
});

test('a bad template throws when the counter is made, and leaves no row', () => {
  const { manager, screen } = onScreen();
  expect(() => manager.counter({ finishFormat: '{stpe}', fields: { step: 1 } })).toThrow(/The nearest is "step"/);
  expect(screen.reserved).toBe(0);
});

test('a function or widget that throws is reported once, and the row goes on', () => {
  const warnings = catchWarnings();
  const broken = () => JSON.parse('{');
  const { manager, screen } = onScreen();
  const counter = manager.counter({
    format: ['{n} {broken} {twice} ', { render: broken }],
    fields: { broken, twice: ({ count }) => 2 * count },
  });
  counter.update();
  counter.update();
  expect(screen.rows.at(-1)).toBe('2 ? 4 ?');
  expect(warnings).toEqual([expect.stringContaining('"broken" threw'), expect.stringContaining('widget threw')]);
});

describe('segments', () => {
  const segments = { passed: { color: 'green' }, failed: { color: 'red' } };
  const format = '{bar:10} {n} {passed} {failed.percentage:.0f}% {passed.rate:.1f}';

  test('have their own counts and fields, and counts can move between them', () => {
    const { manager, screen, clock } = onScreen();
    const tests = manager.counter({ total: 10, segments, format });
    clock.now = 2000;
    tests.segment('passed').update(6);
    tests.segment('failed').update();
    tests.update();
    tests.move(null, 'failed');
    tests.move('passed', 'failed');
    expect(screen.rows.at(-1)).toBe('████████   8 5 30% 2.5');
    expect([4, 5].map((column) => screen.cell(9, column).getFgColor())).toEqual([2, 1]);
    expect(() => tests.move('failed', 'passed', 4)).toThrow('cannot move 4 from the segment "failed", which is 3');
    expect(() => tests.move(null, 'passed')).toThrow(/outside the segments, which is 0/);
    expect(() => tests.segment('past')).toThrow(/no segment "past"\. The nearest is "passed"/);
  });

  test('can be told apart without colour, and the smallest still shows', () => {
    const tests = inFile().manager.counter({ total: 1000, segments });
    tests.segment('passed').update(999);
    tests.segment('failed').update();
    expect(tests.render('{bar:10}')).toBe('█████████▓');
  });
});
