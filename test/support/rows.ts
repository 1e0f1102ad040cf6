import { drawRows as draw } from '../../src/format/draw-rows.js';
import { RowFormat } from '../../src/format/row-format.js';

/** A row for `drawRows`. `given` holds both its style and the keys of its snapshot. */
export function rowOf(given, depth = 0) {
  const { count = 0, total = null, elapsedMs = 2000, state = 'running' } = given;
  const rate = (count / elapsedMs) * 1000;
  const figures = {
    percentage: total && (count / total) * 100,
    remainingMs: total && rate ? (Math.max(0, total - count) / rate) * 1000 : null,
    averageRate: rate,
  };
  const unset = {
    desc: '',
    unit: 'it',
    initial: 0,
    min: 0,
    postfix: '',
    reason: null,
    stateDetail: null,
    segments: {},
  };
  const snapshot = { ...unset, ...figures, ...given, count, total, elapsedMs, state, rate };
  return { format: new RowFormat(given), snapshot, depth, isTiming: given.isTiming ?? state === 'running' };
}

/** One frame, with no terminal behind it. */
export function drawRows(rows, columns, { isFinal = false, colorDepth = 0, now = 0 } = {}) {
  const viewport = { columns, lines: 24, colorDepth, isUnicode: true };
  return draw(rows, { viewport, now, isFinal, spareLines: isFinal ? undefined : 0 });
}
