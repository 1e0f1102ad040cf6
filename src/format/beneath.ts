// The lines that go beneath a row: its error, and its output.
import { sanitize } from '../text/sanitize.js';
import { shortenEnd, wrap } from '../text/shorten.js';
import type { RowContext } from './draw/row-context.js';

export function drawError(lines: readonly string[], context: RowContext, indent: number, columns: number): string[] {
  const margin = ' '.repeat(indent + 2);
  const room = columns - margin.length;
  if (room < 2) return [];
  return lines.flatMap((line) => wrap(line, room, 0, '')).map((line) => margin + context.paint(line, 'red'));
}

export const outputMark = (context: RowContext): string => (context.ascii ? '|' : '│');

/** Lines for the log are wrapped, and others are cut. */
export function drawOutput(
  lines: readonly string[],
  context: RowContext,
  indent: number,
  columns: number,
  isFinal: boolean,
): string[] {
  const margin = `${' '.repeat(indent + 2)}${outputMark(context)} `;
  const room = columns - margin.length;
  if (room < 2) return [];
  const fit = (line: string): string[] =>
    isFinal ? wrap(line, room, 0, '') : [shortenEnd(line, room, context.ellipsis)];
  return lines.flatMap((line) => fit(sanitize(line))).map((line) => context.dim(margin + line));
}

/** Shares out `room` evenly among those that want so many lines each. */
export function shareLines(wants: readonly number[], room: number): number[] {
  const shares = [...wants];
  const wanting = [...wants.keys()].filter((index) => wants[index]);
  let left = Math.max(0, room);
  wanting
    .sort((a, b) => Number(wants[a]) - Number(wants[b]))
    .forEach((index, turn) => {
      shares[index] = Math.min(Number(wants[index]), Math.ceil(left / (wanting.length - turn)));
      left -= shares[index];
    });
  return shares;
}
