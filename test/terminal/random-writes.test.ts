import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FakeTerminal, testManager } from '../support/fakes.js';

const COLUMNS = 12;
const piece = fc.constantFrom(
  ...['a', 'bc', 'defgh', 'x'.repeat(COLUMNS), 'y'.repeat(COLUMNS - 1), '漢', '字字字', 'é', '👍'],
  ...['\n', '\n', '\r', '\r\n', '\x1b[31m', '\x1b[1;44m', '\x1b[0m', '\x1b]8;;file:///a\x07link\x1b]8;;\x07'],
);

/** The bytes of the text, cut anywhere: inside characters and colour codes too. */
const writes = fc
  .tuple(fc.array(piece, { maxLength: 50, size: 'max' }), fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 }))
  .map(([pieces, lengths]) => {
    const bytes = Buffer.from(pieces.join(''));
    const chunks = [];
    for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
      chunks.push(bytes.subarray(at, at + lengths[chunks.length % lengths.length]));
    }
    return chunks;
  });

/** Each character in the scrollback and on the screen, with its place and its style. */
function charactersOf({ xterm }) {
  const characters = [];
  for (let row = 0; row < xterm.buffer.active.length; row++) {
    for (let column = 0; column < COLUMNS; column++) {
      const cell = xterm.buffer.active.getLine(row).getCell(column);
      const style = [cell.getFgColor(), cell.getBgColor(), cell.isBold() > 0];
      if (cell.getChars() !== '') characters.push(`${row}:${column} ${cell.getChars()} ${style}`);
    }
  }
  return characters;
}

function play(mode, chunks) {
  const terminal = new FakeTerminal(COLUMNS, 8);
  const { manager } = testManager({ stream: terminal, mode, refreshMs: 0, defaults: { format: '#{n}', leave: false } });
  const counter = manager.counter();
  // The column of a line that was open before the first bar can only be guessed.
  terminal.write('\n');
  const others = [];
  for (const [index, chunk] of chunks.entries()) {
    terminal.write(chunk);
    counter.update();
    if (index % 7 === 3) others.push(manager.counter());
    if (index % 7 === 6) others.pop().close();
  }
  manager.stop();
  terminal.write('end');
  return { characters: charactersOf(terminal.screen), isSane: terminal.screen.isSane };
}

test.each(['region', 'inline'])(
  'in %s mode, random writes among frames leave what they leave with bars off',
  (mode) => {
    fc.assert(
      fc.property(writes, (chunks) => {
        expect(play(mode, chunks)).toEqual(play('off', chunks));
      }),
      { seed: 13, numRuns: 200 },
    );
  },
);
