// In a resize, xterm.js and kitty let the rows below the cursor push it down. What it has passed would stay in the log.

import { descendantsOf } from '../support/process-tree.js';
import { isPiped } from '../support/standard-streams.js';
import { cellWidth, UNUSUAL_RUN } from '../text/cells.js';
import type { DriftingTerminal } from './capabilities.js';
import { down, RESET_MARGINS, up } from './escapes.js';
import type { Size } from './size.js';

/** What is written this long before a resize is heard of may have reached the terminal after it. */
export const NOTICE_LAG_MS = 100;

/** A terminal in which the cursor can be taken back, if the old size is still seen after `quietAt`. */
export interface Drift {
  readonly terminal: DriftingTerminal;
  /** When all that has moved the cursor, or changed the rows' widths, has reached the terminal. */
  quietAt: number;
}

/** The fewest cells that the row can take, whatever the terminal makes of emoji. */
export const leastWidth = (row: string): number => cellWidth(row.replace(UNUSUAL_RUN, '').trimEnd());

const heightOf = (row: string, { columns }: Size): number => Math.max(1, Math.ceil(leastWidth(row) / columns));

/**
 * A loss of height takes the last rows first. The rest are rewrapped from the bottom up, except one that the cursor has
 * just drifted onto. Which that is depends on the gap above the rows, which is not known, so the least of all is taken.
 */
function backInXterm(shown: readonly string[], before: Size, after: Size): string {
  const kept = shown.slice(0, Math.max(0, shown.length - Math.max(0, before.lines - after.lines)));
  const added = kept.map((row) => heightOf(row, after) - 1);
  const driftWith = (gap: number): number =>
    added.reduceRight((drift, rows, index) => (drift === gap + index + 1 ? drift : drift + rows), 0);
  return up(Math.min(...Array.from({ length: before.lines }, (_, gap) => driftWith(gap))));
}

/** kitty keeps all rows. Going down stops at the last, so going up as far moves only a cursor that was among them. */
function backInKitty(shown: readonly string[], after: Size): string {
  const kept = shown.slice(0, shown.findLastIndex((row) => leastWidth(row) > 0) + 1);
  const height = kept.reduce((sum, row) => sum + heightOf(row, after), 0);
  return RESET_MARGINS + down(height) + up(height);
}

/** Takes the cursor back, unless a line may have been printed since the resize, which that would erase. */
export function undoDrift(
  drift: Drift | undefined,
  shown: readonly string[],
  before: Size,
  seenAt: number,
  after: Size,
): string {
  if (!drift || seenAt <= drift.quietAt || after.columns === 0) return '';
  // What comes back through a pipe, or from a child other than the helper process, is not watched.
  if (isPiped(1) || descendantsOf(process.pid).length > 1) return '';
  return drift.terminal === 'kitty' ? backInKitty(shown, after) : backInXterm(shown, before, after);
}
