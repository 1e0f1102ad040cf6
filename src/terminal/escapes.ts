// ansi-escapes is built into the package, so none of its imports run in users' programs.
import {
  beginSynchronizedOutput,
  cursorDown,
  cursorTo,
  cursorUp,
  endSynchronizedOutput,
  eraseDown,
} from 'ansi-escapes';

export { eraseEndLine } from 'ansi-escapes';

// The DEC forms: Terminal.app and mosh do not know CSI s and CSI u.
export const SAVE = '\x1b7';
export const RESTORE = '\x1b8';
export const INSERT_LINE = '\x1b[L';
export const PLAIN_STYLE = '\x1b[m';
export const AUTOWRAP_OFF = '\x1b[?7l';
export const AUTOWRAP_ON = '\x1b[?7h';
/** Setting margins homes the cursor, so it is always saved around that. */
export const RESET_MARGINS: string = `${SAVE}\x1b[r${RESTORE}`;

export const up = (rows: number): string => (rows > 0 ? cursorUp(rows) : '');
export const down = (rows: number): string => (rows > 0 ? cursorDown(rows) : '');
export const toColumn = (column: number): string => (column > 0 ? cursorTo(column) : '\r');
export const marginsTo = (lastRow: number): string => `\x1b[1;${lastRow}r`;
export const synchronized = (text: string): string => beginSynchronizedOutput + text + endSynchronizedOutput;

/**
 * Empties the last rows of the screen. Rows that have rewrapped carry marks by which later lines would be joined:
 * GNU screen drops them only on deleting, and Ghostty only on erasing.
 */
export const deleteRows = (rows: number): string => `\x1b[${rows}M${eraseDown}`;

/** Counted from the bottom, so that it is right even when the height we know is stale. */
export const toLastRows = (rows: number): string => `\x1b[9999H${up(rows - 1)}`;

/** Makes sure of this many rows below the cursor. It keeps the column, and scrolls only if it must. */
export const makeRoom = (rows: number): string => '\x1bD'.repeat(rows) + up(rows);
