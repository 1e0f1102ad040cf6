// Turns what emulators report into what the tests read.
import { existsSync, readFileSync } from 'node:fs';
import { Screen } from '../screen.js';

/** Without spaces at the end of a line, or blank lines at the end of the text. */
export const linesOf = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => line.trimEnd());

/** For an emulator that reports its rows with colour codes. */
export function redTextOf(styledRows, columns) {
  const screen = new Screen(columns, styledRows.length);
  screen.feed(styledRows.join('\r\n'));
  return screen.redText;
}

export const readIfThere = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : '');

/** For an emulator that does not report its margins: the rows left out by the last ones that it was sent. */
export function reservedBy(received, rows) {
  const [, bottom] = [...received.matchAll(/\x1b\[(?:1;(\d+))?r/g)].at(-1) ?? [];
  return bottom ? rows - Number(bottom) : 0;
}
