// The cells of a modern row, as plain text for views that lay them out themselves.
import type { Snapshot } from '../counter/snapshot.js';
import { type Outcome, outcomeOf } from '../rows/outcome.js';
import { stripStyles } from '../text/sanitize.js';
import { RowContext } from './draw/row-context.js';
import { stateWord } from './draw/state-words.js';
import { unlimitedViewport } from './draw/viewport.js';
import { modernContent } from './table/modern-look.js';
import { errorOf } from './values/error-lines.js';
import { grouped } from './values/numbers.js';
import { MARKS } from './widgets/marks.js';

/** In the order in which they follow the bar. */
export const FIGURES = ['percentage', 'counts', 'rate', 'time'] as const;

/** One row. What does not apply is empty. */
export interface RowCells extends Readonly<Record<(typeof FIGURES)[number], string>> {
  readonly status: Outcome;
  /** The status for a screen reader. */
  readonly statusName: string;
  readonly mark: string;
  readonly label: string;
  /** How full the bar is, from 0 to 1; null when there is no bar. */
  readonly fraction: number | null;
  /** The first line of the error, the reason or the state in words; and the postfix. */
  readonly note: string;
  readonly hasReason: boolean;
  /** The further lines of the error, a map's failed items and the failures that are only counted, joined by line breaks. */
  readonly details: string;
}

export function cellsOf(snapshot: Snapshot): RowCells {
  const { unitScale, unitDivisor, isCancelled, moreFailures } = snapshot;
  const counted = moreFailures ? [`${grouped(moreFailures)} more failed, not listed`] : [];
  const context = new RowContext(snapshot, { unitScale, unitDivisor }, unlimitedViewport(0));
  const status = outcomeOf(snapshot);
  const { isInColumns, figures, message, postfix } = modernContent(context);
  return {
    status,
    statusName: isCancelled ? 'cancelled' : stateWord(snapshot) || (status === 'short' ? 'ended early' : status),
    mark: MARKS.unicode[status],
    label: stripStyles(context.desc),
    fraction: isInColumns ? (context.fraction ?? 1) : null,
    percentage: figures.percentage.trim(),
    counts: stripStyles(figures.counts),
    rate: figures.rate,
    time: figures.remaining || figures.elapsed,
    note: stripStyles(message && postfix ? `${message}  ${postfix}` : message || postfix),
    hasReason: message !== '',
    details: stripStyles([...errorOf(snapshot).rest, ...counted].join('\n')),
  };
}
