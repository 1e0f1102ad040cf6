// What to write for one frame. No frame relies on where an earlier one left the cursor or the margins.
import { cellWidth, isSimple } from '../text/cells.js';
import {
  down,
  ERASE_BELOW,
  eraseDown,
  eraseEndLine,
  INSERT_LINE,
  makeRoom,
  marginsTo,
  PLAIN_STYLE,
  RESET_MARGINS,
  RESTORE,
  SAVE,
  toColumn,
  toLastRows,
  unwrapped,
  up,
} from './escapes.js';
import type { Size } from './size.js';

/** Moving the cursor costs about this many bytes, so a shorter stretch of unchanged text is written again. */
const JUMP_COST = 6;

/** Puts finished lines into the log, above a line that the program may be halfway through. */
function insertLines(lines: readonly string[]): string {
  let text = '';
  for (const line of lines) {
    text += `${makeRoom(1)}${SAVE}${PLAIN_STYLE}${INSERT_LINE}\r${unwrapped(line)}${RESTORE}${down(1)}`;
  }
  return text;
}

/** An erase after the last column would take that column with it. */
function wholeRow(row: string, columns: number): string {
  return cellWidth(row) < columns ? `\r${row}${eraseEndLine}` : `\r${row}`;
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

/** Paints from the cursor's row down. With `shown`, only what differs from it. */
function paintRows(rows: readonly string[], columns: number, shown?: readonly string[]): string {
  let text = '';
  let cursorRow = 0;
  for (const [index, row] of rows.entries()) {
    const before = shown?.[index];
    if (before === row) continue;
    const canPatch = before !== undefined && isSimple(row) && isSimple(before);
    text += down(index - cursorRow) + (canPatch ? changedSpans(before, row) : wholeRow(row, columns));
    cursorRow = index;
  }
  return PLAIN_STYLE + unwrapped(text);
}

export interface Frame {
  /** The rows that the last frame left on the screen. */
  readonly shown: readonly string[];
  /** False when something else may have written over them. */
  readonly isIntact: boolean;
  readonly lines: readonly string[];
  readonly rows: readonly string[];
  readonly size: Size;
}

/** Rows at the bottom, outside the scroll region. Making room first keeps them below the program's output. */
export function regionFrame({ shown, isIntact, lines, rows, size }: Frame): string {
  const isMoving = lines.length > 0 || rows.length !== shown.length;
  let text = shown.length > 0 || rows.length > 0 ? RESET_MARGINS : '';
  if (isMoving && shown.length > 0) {
    text += `${makeRoom(shown.length)}${SAVE}${PLAIN_STYLE}${toLastRows(shown.length)}${eraseDown}${RESTORE}`;
  }
  text += insertLines(lines);
  if (rows.length === 0) return text;
  text += `${makeRoom(rows.length)}${SAVE}${marginsTo(size.lines - rows.length)}${toLastRows(rows.length)}`;
  return text + paintRows(rows, size.columns, isIntact && !isMoving ? shown : undefined) + RESTORE;
}

/** Rows right below the cursor, with no margins. `isLineOpen` says that the cursor's row holds the program's text. */
export function inlineFrame({ shown, lines, rows, size }: Frame, isLineOpen: boolean): string {
  const isMoving = lines.length > 0 || rows.length < shown.length;
  const text = (isMoving && shown.length > 0 ? ERASE_BELOW : '') + insertLines(lines);
  // Output that was not routed may have carried the cursor onto a row, where the shell's prompt is about to go.
  if (rows.length === 0) return shown.length > 0 && !isLineOpen ? text + eraseEndLine : text;
  return `${text}${makeRoom(rows.length)}${SAVE}${down(1)}${paintRows(rows, size.columns)}${RESTORE}`;
}

/** Removes the rows wherever a resize has put them. The cursor may have been carried onto one that rewrapped. */
export function resizeFrame(hasMargins: boolean, hasRewrapped = false, drift = 0): string {
  return `${hasMargins ? RESET_MARGINS : ''}${up(drift)}${ERASE_BELOW}${hasRewrapped ? eraseEndLine : ''}`;
}

/**
 * The least that xterm.js moves the cursor down as it rewraps the rows. A loss of height takes rows from the bottom
 * first. It then works upwards, and spares a row that the drifting cursor is on. Which row that is depends on the gap
 * above the rows, which we cannot know, so every gap is tried: a blank line is better than an erased one.
 */
export function leastDrift(shown: readonly string[], before: Size, after: Size): number {
  const surviving = shown.slice(0, Math.max(0, shown.length - Math.max(0, before.lines - after.lines)));
  const added = surviving.map((row) => Math.max(0, Math.ceil(cellWidth(row) / (after.columns || 1)) - 1));
  let least = Number.POSITIVE_INFINITY;
  for (let gap = 0; gap < before.lines; gap++) {
    const drift = added.reduceRight((sum, rows, index) => (sum === gap + index + 1 ? sum : sum + rows), 0);
    least = Math.min(least, drift);
  }
  return Number.isFinite(least) ? least : 0;
}
