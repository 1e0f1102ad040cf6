// The bytes that put rows of text on the screen, from the cursor's row down.
import { cellWidth, isSimple, UNUSUAL_RUN } from '../text/cells.js';
import { down, eraseEndLine, PLAIN_STYLE, toColumn } from './escapes.js';

/** Moving the cursor costs about this many bytes, so a shorter stretch of unchanged text is written again. */
const JUMP_COST = 6;

/** Terminals disagree on the width of emoji and of many scripts, so what follows them is placed by column. */
export function wholeRow(row: string): string {
  const anchor = (run: string, index: number): string => run + toColumn(cellWidth(row.slice(0, index + run.length)));
  return `\r${eraseEndLine}${row.replace(UNUSUAL_RUN, anchor)}`;
}

/** A row whose characters fill one cell each, and the code that styles each cell. */
interface Cells {
  readonly text: string;
  readonly styles: readonly string[];
}

/** Text that is plain, dim or of one colour, with the codes around it. */
const RUN = /([^\x1b]+)|(\x1b\[2m)([^\x1b]*)\x1b\[22m|(\x1b\[(?:[39][0-7]|38;[\d;]+)m)([^\x1b]*)\x1b\[39m|\x1b\[0m/y;

/** Undefined for a row with wide characters, or with styles that overlap. */
function cellsOf(row: string): Cells | undefined {
  let text = '';
  const styles: string[] = [];
  for (RUN.lastIndex = 0; RUN.lastIndex < row.length; ) {
    const run = RUN.exec(row);
    if (run === null) return undefined;
    text += run[1] ?? run[3] ?? run[5] ?? '';
    const style = run[2] ?? run[4] ?? '';
    while (styles.length < text.length) styles.push(style);
  }
  return isSimple(text) ? { text, styles } : undefined;
}

function changedSpans(before: Cells, { text, styles }: Cells): string {
  let spans = '';
  let style = '';
  let cursor = Number.NEGATIVE_INFINITY;
  for (let column = 0; column < text.length; column++) {
    if (text.charCodeAt(column) === before.text.charCodeAt(column) && styles[column] === before.styles[column])
      continue;
    if (column - cursor > JUMP_COST) {
      spans += toColumn(column);
      cursor = column;
    }
    for (; cursor <= column; cursor++) {
      if (styles[cursor] !== style) spans += (style && PLAIN_STYLE) + styles[cursor];
      style = styles[cursor] as string;
      spans += text[cursor];
    }
  }
  if (style !== '') spans += PLAIN_STYLE;
  return text.length < before.text.length ? spans + toColumn(text.length) + eraseEndLine : spans;
}

/** With `shown`, only what differs from it. */
export function paintRows(rows: readonly string[], shown?: readonly string[]): string {
  let text = '';
  let cursorRow = 0;
  for (const [index, row] of rows.entries()) {
    const before = shown?.[index];
    if (before === row) continue;
    const old = before === undefined ? undefined : cellsOf(before);
    const cells = old && cellsOf(row);
    text += down(index - cursorRow) + (old && cells ? changedSpans(old, cells) : wholeRow(row));
    cursorRow = index;
  }
  return text;
}
