// The bytes that put rows of text on the screen, from the cursor's row down.
import { cellWidth, UNUSUAL_RUN } from '../text/cells.js';
import { type Run, runsOf } from '../text/style-runs.js';
import { down, eraseEndLine, PLAIN_STYLE, toColumn } from './escapes.js';

/** Moving the cursor costs about this many bytes, so a shorter stretch of unchanged text is written again. */
const JUMP_COST = 6;

/** Terminals disagree on the width of emoji and of many scripts, so what follows them is placed by column. */
export function wholeRow(row: string): string {
  const anchor = (run: string, index: number): string => run + toColumn(cellWidth(row.slice(0, index + run.length)));
  return `\r${eraseEndLine}${row.replace(UNUSUAL_RUN, anchor)}`;
}

/** The rows that were painted last, which the next frame compares itself with. */
const lastRuns: ({ readonly row: string; readonly runs: Run[] | undefined } | undefined)[] = [];

function rememberedRuns(row: string, index: number): Run[] | undefined {
  if (lastRuns[index]?.row !== row) lastRuns[index] = { row, runs: runsOf(row) };
  return lastRuns[index].runs;
}

/** `start` and `oldStart` are the columns at which the two texts begin. */
function changesIn(text: string, start: number, old: string, oldStart: number): string {
  if (start === oldStart && text === old) return '';
  let changes = '';
  let from = -1;
  let end = 0;
  for (let index = 0, oldIndex = start - oldStart; index < text.length; index++, oldIndex++) {
    if (oldIndex >= 0 && oldIndex < old.length && text.charCodeAt(index) === old.charCodeAt(oldIndex)) continue;
    if (from >= 0 && index - end > JUMP_COST) {
      changes += toColumn(start + from) + text.slice(from, end);
      from = -1;
    }
    if (from < 0) from = index;
    end = index + 1;
  }
  return from < 0 ? changes : changes + toColumn(start + from) + text.slice(from, end);
}

function changedSpans(before: readonly Run[], runs: readonly Run[]): string {
  let spans = '';
  let start = 0;
  let oldStart = 0;
  for (let index = 0; index < runs.length; index++) {
    const { text, style } = runs[index] as Run;
    const old = before[index] as Run;
    const changes = changesIn(text, start, style === old.style ? old.text : '', oldStart);
    if (changes !== '') spans += style === '' ? changes : style + changes + PLAIN_STYLE;
    start += text.length;
    oldStart += old.text.length;
  }
  return start < oldStart ? spans + toColumn(start) + eraseEndLine : spans;
}

function patch(before: string | undefined, row: string, index: number): string | undefined {
  const old = before === undefined ? undefined : rememberedRuns(before, index);
  const runs = old && rememberedRuns(row, index);
  return old && runs?.length === old.length ? changedSpans(old, runs) : undefined;
}

/** With `shown`, only what differs from it. */
export function paintRows(rows: readonly string[], shown?: readonly string[]): string {
  let text = '';
  let cursorRow = 0;
  for (const [index, row] of rows.entries()) {
    const before = shown?.[index];
    if (before === row) continue;
    text += down(index - cursorRow) + (patch(before, row, index) ?? wholeRow(row));
    cursorRow = index;
  }
  return text;
}
