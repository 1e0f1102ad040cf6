import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatLine, presets } from '../../src/index.js';
import { cellWidth } from '../../src/text/cells.js';

const STATE = { count: 7568, total: 10_000, elapsedMs: 33_000, rate: 229, desc: 'desc' };

test.each([
  [{}, 'desc:  76%|███████▌  | 7568/10000 [00:33<00:10, 229.00it/s]'],
  [{ ascii: true, width: 54 }, 'desc:  76%|###7 | 7568/10000 [00:33<00:10, 229.00it/s]'],
  [{ total: null, unitScale: true }, 'desc: 7.57kit [00:33, 229it/s]'],
  [{ rate: 0.25, format: '{rate_fmt} {rate} {rate_noinv} {remaining}' }, ' 4.00s/it 4.0 0.25 2:42:08'],
  [{ unit: 'bytes', format: '{n_fmt}/{total_fmt} {rate_fmt}' }, '7.39KiB/9.77KiB 229B/s'],
  [{ format: '{n_si} {n_iec} {elapsed_words} {rate_avg:.1f}', elapsedMs: 65_000 }, '7.57k 7.39Ki 1m 5s 116.4'],
  [
    { format: '{{{n:,d}}} {n:+09.1f} {n:e} {n:.2g} {desc:*^8} {desc:.2s}' },
    '{7,568} +007568.0 7.568000e+03 7.6e+03 **desc** de',
  ],
  [{ format: '{bar:4}|{bar:-10b}|', width: 20 }, '███ |        |'],
  [{ count: 1, total: 8, format: '{percentage:.0f} {x:.0%}', fields: { x: 0.375 } }, '12 38%'],
  [{ count: 15, min: 10, total: 20, format: '{min}..{total} {percentage:.0f}%' }, '10..20 50%'],
  [{ desc: '漢字', format: '{desc:>6}|' }, '  漢字|'],
  [{ postfix: { loss: 0.123456, step: 1200000, tag: 'a' }, format: '{postfix}' }, ', loss=0.123, step=1.2e+6, tag=a'],
  [
    {
      total: null,
      rate: null,
      elapsedMs: 0,
      format: '{percentage:3.0f} {remaining} {eta} {x}',
      fields: { x: undefined },
    },
    '  ? ? ? ?',
  ],
])('%o gives its line', (state, line) => {
  expect(formatLine({ ...STATE, ...state })).toBe(line);
});

test('100% shows only when the count is complete', () => {
  const line = (count) => formatLine({ count, total: 1e5, format: '{percentage:.0f} {percentage:.2f} {bar:2}' });
  expect([line(99_999), line(1e5)]).toEqual(['99 99.99 █▉', '100 100.00 ██']);
});

test.each([
  ['{elapsd}', /\{elapsd\}.*The nearest is "elapsed"/],
  ['{n:q}', /\{n:q\}/],
  ['{desc:d}', /\{desc:d\}/],
  ['{bar:wide}', /\{bar:wide\}.*The nearest is/],
  ['{spinner:mon}', /The nearest is "moon"/],
  ['{n', /\{/],
  ['{n:99999}', /1000 at most/],
  ['x'.repeat(5000), /4096/],
])('the template %.20s is refused with its cause', (format, message) => {
  expect(() => formatLine({ format })).toThrow(message);
});

test('any template compiles or gives a clear error', () => {
  const names = [
    'n',
    'desc',
    'bar',
    'rate',
    'eta',
    'percentage',
    'postfix',
    'l_bar',
    'fill',
    'constructor',
    '__proto__',
  ];
  const piece = fc.constantFrom(
    ...'{{{}}}::.[]!<>^=+-#,_019dfegs% \n\x1b漢',
    ...names,
    ...names.map((name) => `{${name}:`),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
      let line = '';
      try {
        line = formatLine({ ...STATE, width: 40, format: pieces.join('') });
      } catch (error) {
        expect(error.message).toMatch(/^footlights: /);
        return;
      }
      expect(line).not.toMatch(/[\x00-\x1f]|undefined|NaN/);
    }),
    { seed: 5, numRuns: 5000 },
  );
});

test('at every width from 1 to 200 a row fits', () => {
  const text = fc
    .array(fc.constantFrom('a', 'word ', '漢', '👩‍👩‍👧', 'e\u0301', '\x1b[32m', '\n'), { maxLength: 30 })
    .map((parts) => parts.join(''));
  const state = fc.record({
    count: fc.double({ min: -10, max: 1e12, noNaN: true }),
    total: fc.option(fc.nat()),
    elapsedMs: fc.nat(),
    desc: text,
    postfix: text,
    ascii: fc.constantFrom(true, false, ' 漢'),
    state: fc.constantFrom('running', 'failed', 'done'),
    format: fc.constantFrom(undefined, '{bar}{desc}{fill:漢}{bar:-3}{postfix}', ...Object.values(presets)),
  });
  fc.assert(
    fc.property(state, (given) => {
      for (let width = 1; width <= 200; width++)
        expect(cellWidth(formatLine({ ...given, width }))).toBeLessThanOrEqual(width);
    }),
    { seed: 6, numRuns: 40 },
  );
});
