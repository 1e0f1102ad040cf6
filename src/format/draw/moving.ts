// Finds spinners and clocks in a finished row. While the row is put together they stand between marks that have the
// form of colour codes, so the marks have no width, and come through padding, cutting and users' widgets.
import { type ClockShape, type ClockStyle, type Motion, type MovingText, textAfter } from '../values/motion.js';
import type { RowContext } from './row-context.js';

const MARK = '\x1b[:::';
const END_MARK = `${MARK}m`;

export function markMoving({ motions }: RowContext, text: string, motion: Motion): string {
  return motions ? `${MARK}${motions.push(motion) - 1}m${text}${END_MARK}` : text;
}

/** Marks text that shows the time elapsed, if the clock is running. */
export function markClock(context: RowContext, text: string, style: ClockStyle, shape?: ClockShape): string {
  if (!context.isTiming) return text;
  const motion: Motion = { kind: 'clock', style, timeMs: context.snapshot.elapsedMs };
  return markMoving(context, text, shape ? { ...motion, ...shape } : motion);
}

/** Takes the marks out of a row, passes the rest through `clean`, and adds what was marked to `found`. */
export function unmark(
  marked: string,
  motions: readonly Motion[],
  clean: (text: string) => string,
  row: number,
  found: MovingText[],
): string {
  let text = '';
  let from = 0;
  let motion: Motion | undefined;
  for (let at = marked.indexOf(MARK); at >= 0; at = marked.indexOf(MARK, from)) {
    const start = text.length;
    text += clean(marked.slice(from, at));
    if (motion) found.push({ row, start, end: text.length, motion });
    from = marked.indexOf('m', at) + 1 || marked.length;
    const index = marked.slice(at + MARK.length, from - 1);
    motion = index === '' ? undefined : motions[Number(index)];
  }
  return text + clean(marked.slice(from));
}

/** Leaves out what was cut, or reshaped in a way that its motion does not describe. */
export function intact(found: readonly MovingText[], rows: readonly string[]): MovingText[] {
  return found.filter(({ row, start, end, motion }) => rows[row]?.slice(start, end) === textAfter(motion, 0));
}
