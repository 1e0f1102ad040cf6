// The bytes that put rows of text on the screen, from the cursor's row down.
import { cellWidth, isSimple, UNUSUAL_RUN } from '../text/cells.js';
import { down, eraseEndLine, toColumn } from './escapes.js';

/** Moving the cursor costs about this many bytes, so a shorter stretch of unchanged text is written again. */
const JUMP_COST = 6;

/** Terminals disagree on the width of emoji and of many scripts, so what follows them is placed by column. */
export function wholeRow(row: string): string {
  const anchor = (run: string, index: number): string => run + toColumn(cellWidth(row.slice(0, index + run.length)));
  return `\r${eraseEndLine}${row.replace(UNUSUAL_RUN, anchor)}`;
}

function changedSpans(before: string, row: string): string {
  let text = '';
  let start = -1;
  let end = 0;
  for (let column = 0; column < row.length; column++) {
    if (row.charCodeAt(column) === before.charCodeAt(column)) continue;
    if (start >= 0 && column - end > JUMP_COST) {
      text += toColumn(start) + row.slice(start, end);
      start = -1;
    }
    if (start < 0) start = column;
    end = column + 1;
  }
  if (start >= 0) text += toColumn(start) + row.slice(start, end);
  return row.length < before.length ? text + toColumn(row.length) + eraseEndLine : text;
}

/** With `shown`, only what differs from it. */
export function paintRows(rows: readonly string[], shown?: readonly string[]): string {
  let text = '';
  let cursorRow = 0;
  for (const [index, row] of rows.entries()) {
    const before = shown?.[index];
    if (before === row) continue;
    const canPatch = before !== undefined && isSimple(row) && isSimple(before);
    text += down(index - cursorRow) + (canPatch ? changedSpans(before, row) : wholeRow(row));
    cursorRow = index;
  }
  return text;
}
