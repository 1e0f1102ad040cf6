// The columns of `presets.modern`, as plain text for views that lay them out themselves.
import type { Snapshot } from '../counter/snapshot.js';
import { RowContext } from '../format/draw/row-context.js';
import { stateWord } from '../format/draw/state-words.js';
import { unlimitedViewport } from '../format/draw/viewport.js';
import { modernContent, outcomeOf } from '../format/table/modern-look.js';
import { MARKS, type Outcome } from '../format/widgets/marks.js';
import { stripStyles } from '../text/sanitize.js';

/** In the order in which they follow the bar. */
export const FIGURES = ['percentage', 'counts', 'rate', 'time'] as const;

/** One row. What does not apply is empty. */
export interface Columns extends Readonly<Record<(typeof FIGURES)[number], string>> {
  readonly status: Outcome;
  /** The status for a screen reader. */
  readonly statusName: string;
  readonly mark: string;
  readonly label: string;
  /** How full the bar is, from 0 to 1; null when there is no bar. */
  readonly fraction: number | null;
  /** The reason or the state in words, and the postfix. */
  readonly note: string;
  readonly hasReason: boolean;
}

const VIEWPORT = unlimitedViewport(0);

export function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

export function columnsOf(snapshot: Snapshot): Columns {
  const context = new RowContext(snapshot, {}, VIEWPORT);
  const status = outcomeOf(context);
  const { isInColumns, figures, message, postfix } = modernContent(context);
  return {
    status,
    statusName: stateWord(snapshot) || (status === 'short' ? 'ended early' : status),
    mark: MARKS.unicode[status],
    label: stripStyles(context.desc),
    fraction: isInColumns ? (context.fraction ?? 1) : null,
    percentage: figures.percentage.trim(),
    counts: stripStyles(figures.counts),
    rate: figures.rate,
    time: figures.remaining || figures.elapsed,
    note: stripStyles(message && postfix ? `${message}  ${postfix}` : message || postfix),
    hasReason: message !== '',
  };
}
