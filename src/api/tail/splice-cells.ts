import { cellWidth, isSimple } from '../../text/cells.js';

/** A wide character is followed by an empty cell, and a combining one shares the cell before it. */
function cellsOf(text: string): string[] {
  const cells: string[] = [];
  for (const character of text) {
    const width = cellWidth(character);
    const last = cells.length - (cells.at(-1) === '' ? 2 : 1);
    if (width > 0) cells.push(character);
    else if (last >= 0) cells[last] += character;
    if (width > 1) cells.push('');
  }
  return cells;
}

/** Counted character by character, so that it is the same wherever the text was cut. */
export const countCells = (text: string): number => (isSimple(text) ? text.length : cellsOf(text).length);

/** Puts `text` in place of `count` cells from `start` on. What is left of a wide character becomes a space. */
export function spliceCells(line: string, start: number, count: number, text: string): string {
  const end = start + count;
  if (isSimple(line)) return line.slice(0, start).padEnd(start) + text + line.slice(end);
  const cells = cellsOf(line);
  while (cells.length < start) cells.push(' ');
  for (const edge of [start, end]) if (cells[edge] === '') cells.fill(' ', edge - 1, edge + 1);
  return cells.slice(0, start).join('') + text + cells.slice(end).join('');
}
