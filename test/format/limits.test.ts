import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { formatLine } from '../../src/index.js';
import { cellWidth, graphemes } from '../../src/text/cells.js';
import { inFile, onScreen } from '../support/fakes.js';

const HUGE = `start👍${'x'.repeat(1_000_000)}end`;

test('huge text is shown by its two ends, and kept whole in the snapshot', () => {
  const { manager, file } = inFile();
  const counter = manager.counter({
    desc: HUGE,
    postfix: HUGE,
    fields: { own: HUGE },
    format: '{desc}|{own}|{postfix}|',
  });
  counter.fail(HUGE);
  const pieces = file.lines[0].replace(/, | failed: /g, '').split('|');
  expect(pieces.map((piece) => [piece.length <= 4096, piece.replace(/x+/g, 'x')])).toEqual(
    Array(4).fill([true, 'start👍x...xend']),
  );
  const { desc, postfix, reason } = counter.snapshot();
  expect([desc, postfix, reason].map((text) => text === HUGE)).toEqual([true, true, true]);
});

test('a huge label keeps to its row', () => {
  const { manager, screen } = onScreen({ defaults: {} });
  manager.counter({ desc: HUGE, total: 2, postfix: HUGE });
  expect(screen.rows.at(-1)).toMatch(/^start👍x+…x+end: {3}0%\|/u);
});

test('of a large or cyclic value, no more than 200 entries are read', () => {
  let reads = 0;
  const cyclic = {};
  const get = () => {
    reads++;
    return cyclic;
  };
  for (let index = 0; index < 5000; index++) Object.defineProperty(cyclic, `k${index}`, { get, enumerable: true });
  expect(formatLine({ postfix: cyclic, format: '{postfix}' })).toMatch(/^, k0=\{k0=\{k0=\{k0=\.\.\., .*\.\.\.$/);
  expect(reads).toBeLessThanOrEqual(200);
  for (const list of [Array(1e6).fill(7), new Uint8Array(1e7).fill(7)]) {
    expect(formatLine({ fields: { list }, format: '{list}' }).match(/7/g)).toHaveLength(200);
  }
});

test('long text is measured in pieces that split no grapheme', () => {
  for (let shift = 0; shift < 12; shift++) {
    const text = 'a'.repeat(shift) + '👩‍👩‍👧🇩🇪e\u0301'.repeat(40);
    expect([cellWidth(text), [...graphemes(text)].length]).toEqual([stringWidth(text), shift + 120]);
  }
});
