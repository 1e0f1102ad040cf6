// What to write for one frame. No frame relies on where an earlier one left the cursor or the margins.
import {
  AUTOWRAP_OFF,
  deleteRows,
  down,
  eraseEndLine,
  INSERT_LINE,
  makeRoom,
  marginsTo,
  PLAIN_STYLE,
  RESET_MARGINS,
  RESTORE,
  SAVE,
  toLastRows,
  up,
} from './escapes.js';
import { paintRows, wholeRow } from './paint.js';
import type { ProgramState } from './watch/program-state.js';

/** Child processes erase rows without notice, so unchanged rows are painted again this often. */
export const REPAINT_MS = 450;

/** For erasing to the bottom of a screen whose height is not known. */
export const MAX_HEIGHT = 999;

export interface Frame {
  /** The rows that the last frame left on the screen. */
  readonly shown: readonly string[];
  /** False when something else may have written over them. */
  readonly isIntact: boolean;
  readonly lines: readonly string[];
  readonly rows: readonly string[];
  readonly height: number;
}

/**
 * Paints away from the program's cursor, and gives it back with its style and modes. Without autowrap, a row drawn for
 * a width that has just shrunk is cut, where it would wrap and scroll.
 */
export function aside(text: string, program: ProgramState): string {
  return SAVE + PLAIN_STYLE + AUTOWRAP_OFF + program.modesOff + text + program.modesOn + RESTORE;
}

/** Puts finished lines into the log, above whatever the program is still writing. */
export function insertLines(lines: readonly string[], program: ProgramState): string {
  const insert = (line: string): string => aside(up(program.rowsAbove) + INSERT_LINE + wholeRow(line), program);
  return lines.map((line) => makeRoom(program.rowsBelow + 1) + insert(line) + down(1)).join('');
}

/** Removes all that is below the program's text. */
export function clearBelow(height: number, program: ProgramState): string {
  const distance = program.rowsBelow + 1;
  return makeRoom(distance) + aside(down(distance) + deleteRows(height), program);
}

/** Removes the rows wherever they are, and the margins with them. */
export function clearRows(height: number, isInline: boolean, program: ProgramState): string {
  return (isInline ? '' : RESET_MARGINS) + clearBelow(height, program);
}

/** For a cursor that a resize, or a child's output, may have carried onto a row. */
export function clearAhead(program: ProgramState): string {
  return program.isAtEndOfText ? aside(eraseEndLine, program) : '';
}

/** After a resize, the cursor's row may be the rest of a rewrapped bar. A line feed into it tells kitty that it is not. */
export function reclaimRow(program: ProgramState): string {
  return clearAhead(program) + (program.rowsAbove === 0 ? aside(`${up(1)}\n`, program) : '');
}

/**
 * Rows at the bottom, outside the scroll region. Room is made each time, because a child may have reset the margins
 * and filled the screen, and its last lines would be painted over.
 */
export function regionFrame({ shown, isIntact, lines, rows, height }: Frame, program: ProgramState): string {
  const atBottom = (count: number, text: string): string =>
    makeRoom(program.rowsBelow + count) + aside(toLastRows(count) + text, program);
  const isMoving = lines.length > 0 || rows.length !== shown.length;
  let text = shown.length > 0 || rows.length > 0 ? RESET_MARGINS : '';
  if (isMoving && shown.length > 0) text += atBottom(shown.length, deleteRows(shown.length));
  text += insertLines(lines, program);
  if (rows.length === 0) return text;
  const painted = paintRows(rows, isIntact && !isMoving ? shown : undefined);
  return text + atBottom(rows.length, painted + marginsTo(height - rows.length));
}

/** Rows right below the program's text, with no margins. */
export function inlineFrame({ shown, lines, rows, height }: Frame, program: ProgramState): string {
  const isMoving = shown.length > 0 && (lines.length > 0 || rows.length < shown.length);
  const text = (isMoving ? clearBelow(height, program) : '') + insertLines(lines, program);
  if (rows.length === 0) return isMoving ? text + clearAhead(program) : text;
  const painted = down(program.rowsBelow + 1) + paintRows(rows);
  return text + makeRoom(program.rowsBelow + rows.length) + aside(painted, program);
}
