import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { isSimple, truncate } from '../../src/text/cells.js';

test('every character that skips measuring is one cell wide', () => {
  const all = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code));
  expect(all.filter((character) => isSimple(character) && stringWidth(character) !== 1)).toEqual([]);
});

test.each([
  ['漢字漢', 5, '漢字'],
  ['a👩‍👩‍👧b', 2, 'a'],
  ['a👩‍👩‍👧b', 3, 'a👩‍👩‍👧'],
  ['e\u0301e\u0301', 1, 'e\u0301'],
  ['\x1b[31mred\x1b[39m', 2, '\x1b[31mre\x1b[39m'],
])('%j is cut to %i cells between graphemes', (text, width, expected) => {
  expect(truncate(text, width)).toBe(expected);
});
