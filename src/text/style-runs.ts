import { isSimpleButForStyles } from './cells.js';
import { RESET } from './sanitize.js';

const DIM = '\x1b[2m';
const TEXT_COLOR = /^\x1b\[(?:[39][0-7]|38;5;\d+|38;2;\d+;\d+;\d+)m$/;

/** A stretch of a row in one style, and the code that starts that style. */
export interface Run {
  readonly text: string;
  readonly style: string;
}

/** Undefined unless each character fills one cell and is plain, dim or of one colour. */
export function runsOf(row: string): Run[] | undefined {
  if (!isSimpleButForStyles(row)) return undefined;
  const runs: Run[] = [];
  let from = 0;
  for (let at = row.indexOf('\x1b'); at >= 0; at = row.indexOf('\x1b', from)) {
    runs.push({ text: row.slice(from, at), style: '' });
    from = row.indexOf('m', at) + 1;
    if (from === row.length && row.startsWith(RESET, at)) return runs;
    const style = row.slice(at, from);
    const end = row.indexOf('\x1b', from);
    const ending = style === DIM ? '\x1b[22m' : TEXT_COLOR.test(style) && '\x1b[39m';
    if (!ending || end < 0 || !row.startsWith(ending, end)) return undefined;
    runs.push({ text: row.slice(from, end), style });
    from = end + ending.length;
  }
  runs.push({ text: row.slice(from), style: '' });
  return runs;
}
