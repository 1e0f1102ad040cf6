import fc from 'fast-check';
import { expect, test } from 'vitest';
import { regionFrame } from '../../src/terminal/frames.js';
import { PLAIN_STATE } from '../../src/terminal/watch/program-state.js';
import { Screen } from '../support/screen.js';

test('painting only what changed gives the same screen as painting it all', () => {
  const row = fc.array(fc.constantFrom('a', 'b', ' ', '█', 'aaaaaaaa', '漢', '\x1b[31mr\x1b[0m'), { maxLength: 5 });
  const rows = fc.array(
    row.map((pieces) => pieces.join('')),
    { maxLength: 4 },
  );
  const frame = (shown, rows) => regionFrame({ shown, isIntact: true, lines: [], rows, height: 8 }, PLAIN_STATE);
  fc.assert(
    fc.property(fc.array(rows, { minLength: 2, maxLength: 6 }), (frames) => {
      const [patched, whole] = [new Screen(40, 8), new Screen(40, 8)];
      for (const [index, next] of frames.entries()) patched.feed(frame(frames[index - 1] ?? [], next));
      whole.feed(frame([], frames.at(-1)));
      expect(patched.rows).toEqual(whole.rows);
    }),
    { seed: 4, numRuns: 300 },
  );
});
