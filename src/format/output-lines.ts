import { sanitize } from '../text/sanitize.js';
import { shortenEnd, wrap } from '../text/shorten.js';
import type { RowContext } from './draw/row-context.js';

/** A counter's output, to go beneath its row. Lines for the log are wrapped, and others are cut. */
export function drawOutput(
  lines: readonly string[],
  context: RowContext,
  indent: number,
  columns: number,
  isFinal: boolean,
): string[] {
  const margin = `${' '.repeat(indent + 2)}${context.ascii ? '|' : '│'} `;
  const room = columns - margin.length;
  if (room < 2) return [];
  const fit = (line: string): string[] =>
    isFinal ? wrap(line, room, 0, '') : [shortenEnd(line, room, context.ascii ? '...' : '…')];
  return lines.flatMap((line) => fit(sanitize(line))).map((line) => context.dim(margin + line));
}
