import fc from 'fast-check';
import { expect, test } from 'vitest';
import { paintRows } from '../../src/terminal/paint.js';
import { Screen } from '../support/screen.js';

const COLUMNS = 60;
const STYLES = [
  ['', ''],
  ['\x1b[2m', '\x1b[22m'],
  ['\x1b[36m', '\x1b[39m'],
  ['\x1b[38;5;200m', '\x1b[39m'],
  ['\x1b[1m', ''],
];

function cellsOf(screen) {
  return Array.from({ length: COLUMNS }, (_, column) => {
    const cell = screen.cell(0, column);
    return [cell.getChars() || ' ', cell.getFgColor(), cell.isDim(), cell.isBold()].join();
  });
}

test('a patched row looks like one painted whole, in text and in colour', () => {
  const run = fc.tuple(
    fc.constantFrom(...STYLES),
    fc.string({ unit: fc.constantFrom('█', '█', ' ', 'm'), maxLength: 18 }),
  );
  const row = fc
    .array(run, { minLength: 2, maxLength: 3 })
    .map((runs) => `${runs.map(([[start, end], text]) => start + text + end).join('')}\x1b[0m`);
  const [patched, whole] = [new Screen(COLUMNS, 2), new Screen(COLUMNS, 2)];
  fc.assert(
    fc.property(row, row, (before, after) => {
      patched.feed(paintRows([before]) + paintRows([after], [before]));
      whole.feed(paintRows([after]));
      expect(cellsOf(patched)).toEqual(cellsOf(whole));
    }),
    { seed: 1, numRuns: 1000 },
  );
});
