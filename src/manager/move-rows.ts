import { advanceRows, type MovingRows, type MovingText } from '../format/values/motion.js';
import { MARKS } from '../format/widgets/marks.js';
import type { Permit } from '../terminal/write-gate.js';
import { cellWidth, pad, truncate } from '../text/cells.js';

export function hasSpinner({ moving }: Partial<MovingRows>): boolean {
  return moving?.some(({ motion }) => motion.kind === 'spinner') ?? false;
}

/** A spinner becomes the mark of a running row, and the clock beside it a blank. */
function standing({ rows, moving }: MovingRows): MovingText[] {
  const turning = new Set(moving.flatMap(({ row, motion }) => (motion.kind === 'spinner' ? [row] : [])));
  const inTurningRows = moving.filter(({ row }) => turning.has(row));
  return inTurningRows.map((part) => {
    const { row, start, end, motion } = part;
    const isAscii = motion.kind === 'spinner' && /^[ -~]*$/.test(motion.frames.join(''));
    const mark = motion.kind === 'spinner' ? MARKS[isAscii ? 'ascii' : 'unicode'].running : '';
    const text = pad(mark, cellWidth(rows[row]?.slice(start, end) ?? ''));
    return { ...part, motion: { kind: 'spinner', frames: [text], intervalMs: 1, timeMs: 0 } };
  });
}

/** The rows of a frame `laterMs` after it was laid out. Both threads move spinners and clocks by this alone. */
export function moveRows(frame: MovingRows, laterMs: number, columns: number, permit: Permit): string[] {
  const moving = permit === 'moving' ? frame.moving : standing(frame);
  return advanceRows({ rows: frame.rows, moving }, laterMs).map((row, index) =>
    row.length > (frame.rows[index] as string).length ? truncate(row, columns) : row,
  );
}
