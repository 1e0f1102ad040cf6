// ansi-escapes is built into the package, so none of its imports run in users' programs.
import {
  beginSynchronizedOutput,
  cursorDown,
  cursorTo,
  cursorUp,
  endSynchronizedOutput,
  eraseDown,
  eraseEndLine,
} from 'ansi-escapes';

export { eraseDown, eraseEndLine };

// The DEC forms: Terminal.app and mosh do not know CSI s and CSI u.
export const SAVE = '\x1b7';
export const RESTORE = '\x1b8';
export const INSERT_LINE = '\x1b[L';
export const PLAIN_STYLE = '\x1b[m';
/** Setting margins homes the cursor, so it is always saved around that. */
export const RESET_MARGINS: string = `${SAVE}\x1b[r${RESTORE}`;
export const CLEAR_TASKBAR = '\x1b]9;4;0;0\x07';

export const up = (rows: number): string => (rows > 0 ? cursorUp(rows) : '');
export const down = (rows: number): string => (rows > 0 ? cursorDown(rows) : '');
export const toColumn = (column: number): string => (column > 0 ? cursorTo(column) : '\r');
export const marginsTo = (lastRow: number): string => `\x1b[1;${lastRow}r`;
export const synchronized = (text: string): string => beginSynchronizedOutput + text + endSynchronizedOutput;

/** Counted from the bottom, so that it is right even when the height we know is stale. */
export const toLastRows = (rows: number): string => `\x1b[9999H${up(rows - 1)}`;

/**
 * After a character in the last column the cursor waits to wrap, and any move forgets that: the program's next
 * character would overwrite it. Inserting a space and deleting it again does the wrap now, and nothing anywhere else.
 * Mode 45 makes xterm's backspace count that waiting as a column.
 */
export const FINISH_WRAP = '\x1b[4h \x1b[4l\x1b[?45h\b\x1b[?45l\x1b[P';
/** The same, for a cursor with no text under it. */
export const FINISH_WRAP_AT_END = ' \b';

/** Makes sure of this many rows below the cursor. It keeps the column, and scrolls only if it must. */
export const makeRoom = (rows: number): string => '\x1bD'.repeat(rows) + up(rows);

/** A row drawn for a width that has just shrunk is cut, where it would wrap and scroll. */
export const unwrapped = (text: string): string => `\x1b[?7l${text}\x1b[?7h`;

/** From the next row on: tmux takes an erase from the top left corner as a clear, and saves the screen to history. */
export const ERASE_BELOW: string = `${makeRoom(1)}${SAVE}${PLAIN_STYLE}${down(1)}\r${eraseDown}${RESTORE}`;
