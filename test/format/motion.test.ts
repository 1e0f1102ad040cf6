import { expect, test } from 'vitest';
import { textAfter } from '../../src/format/values/motion.js';
import { widgets } from '../../src/index.js';
import { drawRows, rowOf } from '../support/rows.js';

/** The rows as a thread that has only the frame would draw them later. */
function carriedOn({ rows, moving }, laterMs) {
  const later = [...rows];
  for (const { row, start, end, motion } of JSON.parse(JSON.stringify(moving)).reverse()) {
    later[row] = later[row].slice(0, start) + textAfter(motion, laterMs) + later[row].slice(end);
  }
  return later;
}

const STYLES = {
  'the default row': { total: 10 },
  'the default row with no total': {},
  modern: { format: 'modern' },
  ascii: { format: 'ascii', total: 10 },
  compact: { format: 'compact', total: 10 },
  'a template': { format: '{spinner:moon} {desc} {elapsed:>8}|{elapsed_words:6}|{elapsed_s:5.1f}' },
  'a pattern': { format: '{desc} {elapsed:%H:%M:%S} {elapsed:%-S秒}' },
  widgets: { format: [widgets.spinner({ frames: ['漢', 'a'] }), widgets.text(' {elapsed}', { color: 'red' })] },
  'a stopped default row': { total: 10, state: 'stopped', isTiming: true },
  'a stopped modern row': { format: 'modern', total: 10, state: 'stopped', isTiming: true },
};

test.each(Object.entries(STYLES))('%s, carried on, is the frame of that later time', (_name, style) => {
  for (const colorDepth of [0, 8]) {
    const frameAt = (now) => {
      const rows = ['漢字 👍', '\x1b[1mbold\x1b[22m'].map((desc) => rowOf({ ...style, desc, elapsedMs: now }));
      return drawRows(rows, 100, { now, colorDepth, isFinal: style.state === 'stopped' });
    };
    expect(frameAt(5300).rows).not.toEqual(frameAt(2000).rows);
    expect(carriedOn(frameAt(2000), 3300)).toEqual(frameAt(5300).rows);
  }
});

test('nothing moves in a row that is paused or over, or where a clock was cut', () => {
  const format = '{spinner} {elapsed}';
  const still = ['paused', 'done', 'failed'].flatMap((state) => [
    rowOf({ format, state }),
    rowOf({ format: 'modern', state }),
  ]);
  expect(drawRows(still, 80).moving).toEqual([]);
  expect(drawRows([rowOf({ format: 'time {elapsed}' })], 8).moving).toEqual([]);
});
