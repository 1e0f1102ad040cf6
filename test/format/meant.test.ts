// What a writer plainly meant either happens, or is warned of.
import { expect, test } from 'vitest';
import { formatLine, presets } from '../../src/index.js';
import { catchWarnings, onScreen } from '../support/fakes.js';

const HALF = { desc: 'job', count: 30, total: 60, elapsedMs: 3000 };

test.each(Object.keys(presets))('the name %s stands for that preset', (name) => {
  expect(formatLine({ ...HALF, format: name })).toBe(formatLine({ ...HALF, format: presets[name] }));
});

test('format, color and unit can be assigned, and are checked', () => {
  const { manager, screen } = onScreen();
  const counter = manager.counter({ total: 1, initial: 1 });
  Object.assign(counter, { format: '{bar:1} {n_unit}', color: 'magenta', unit: 'files' });
  expect([screen.rows[9], screen.cell(9, 0).getFgColor(), counter.snapshot().unit]).toEqual(['█ 1files', 5, 'files']);
  expect(() => Object.assign(counter, { format: '{nope}' })).toThrow('no such field');
  expect(() => Object.assign(counter, { color: 'mauve' })).toThrow('color must be a colour');
  expect(counter.render()).toBe('█ 1files');
});

test('assigning another option warns once, and so does text for close()', () => {
  const warnings = catchWarnings();
  const { manager } = onScreen();
  for (const counter of [manager.counter(), manager.counter()]) {
    counter.leave = false;
    counter.close('All done');
  }
  manager.status('text').align = 'right';
  expect(warnings).toEqual(['"leave"', 'succeed()', '"align"'].map((part) => expect.stringContaining(part)));
});

test('width 0 gives the figures without a bar', () => {
  const line = 'job:  50% 30/60 [00:03<00:03, 10.00it/s]';
  expect(formatLine({ ...HALF, width: 0 })).toBe(line);
  const { manager, screen, clock } = onScreen({ defaults: { width: 0 } });
  const counter = manager.counter(60, 'job');
  clock.now = 3000;
  counter.update(30);
  counter.close();
  expect(screen.lines).toEqual([line]);
});

test('a bare fill repeats the fill of its status', () => {
  const { manager, screen } = onScreen({ columns: 14 });
  manager.status({ format: 'left{fill}right', fill: '-' });
  expect(screen.rows[9]).toBe('left-----right');
});

test('a field with a prefix takes a spec for its number', () => {
  const format = '{n_iec:.1f}B {total_si:7.2f}|{n_iec:<7.0f}|{rate_si:.1f} {n_iec:>7}';
  expect(formatLine({ count: 1536, total: 2e6, format })).toBe('1.5KiB   2.00M|2Ki    |?  1.50Ki');
});
