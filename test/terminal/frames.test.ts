import fc from 'fast-check';
import { expect, test } from 'vitest';
import { leastDrift, regionFrame, resizeFrame } from '../../src/terminal/frames.js';
import { Screen } from '../support/screen.js';

const size = fc.record({ columns: fc.integer({ min: 8, max: 100 }), lines: fc.integer({ min: 8, max: 24 }) });

test('undoing the drift of a rewrap never costs a line, wherever the cursor is and however full the scrollback', () => {
  const widths = fc.array(fc.integer({ min: 1, max: 100 }), { minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(size, size, widths, fc.nat(40), fc.boolean(), (before, after, rowWidths, count, isFull) => {
      const screen = new Screen(before.columns, before.lines, { convertEol: true, scrollback: 200 });
      const log = Array.from({ length: count }, (_, index) => `L${index}`);
      screen.feed((isFull ? 'old\n'.repeat(300) : '') + log.map((line) => `${line}\n`).join(''));
      const rows = rowWidths.map((width) => '#'.repeat(Math.min(before.columns, 2 * width)));
      screen.feed(regionFrame({ shown: [], isIntact: false, lines: [], rows, size: before }));
      screen.xterm.resize(after.columns, after.lines);
      const drift = leastDrift(rows, before, after);
      screen.feed(`${resizeFrame(true, drift > 0, drift)}end\n`);
      expect(screen.lines.filter((line) => line.startsWith('L'))).toEqual(log);
      // Down to half the width, each row grows by one at most, and if they then fit the screen, nothing of them is left.
      if (after.columns * 2 >= before.columns && 2 * rows.length < Math.min(before.lines, after.lines))
        expect(screen.text).not.toContain('#');
    }),
    { seed: 3, numRuns: 1500 },
  );
});

test('painting only what changed gives the same screen as painting it all', () => {
  const row = fc.array(fc.constantFrom('a', 'b', ' ', '█', 'aaaaaaaa', '漢', '\x1b[31mr\x1b[0m'), { maxLength: 5 });
  const rows = fc.array(
    row.map((pieces) => pieces.join('')),
    { maxLength: 4 },
  );
  const size = { columns: 40, lines: 8 };
  fc.assert(
    fc.property(fc.array(rows, { minLength: 2, maxLength: 6 }), (frames) => {
      const [patched, whole] = [new Screen(40, 8), new Screen(40, 8)];
      for (const [index, next] of frames.entries()) {
        patched.feed(regionFrame({ shown: frames[index - 1] ?? [], isIntact: true, lines: [], rows: next, size }));
      }
      whole.feed(regionFrame({ shown: [], isIntact: false, lines: [], rows: frames.at(-1), size }));
      expect(patched.rows).toEqual(whole.rows);
    }),
    { seed: 4, numRuns: 300 },
  );
});
