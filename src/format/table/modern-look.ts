import { endedWithFailures, type Outcome, outcomeOf } from '../../rows/outcome.js';
import { cellWidth, pad } from '../../text/cells.js';
import type { Color } from '../../text/color.js';
import { sanitize } from '../../text/sanitize.js';
import { markClock } from '../draw/moving.js';
import type { RowContext } from '../draw/row-context.js';
import { stateWord } from '../draw/state-words.js';
import { errorOf } from '../values/error-lines.js';
import { grouped } from '../values/numbers.js';
import { postfixText } from '../values/postfix.js';
import { finalTime, shortTime } from '../values/time.js';
import { drawBar, THIN_BAR } from '../widgets/bar.js';
import { MARKS } from '../widgets/marks.js';
import { turningAt } from '../widgets/spinner.js';
import { type Cells, type Content, type Look, NO_FIGURES } from './look.js';
import { countsText, rateText } from './modern-figures.js';

const GAP = '  ';

/** Undefined for what is dimmed. */
function colorOf(outcome: Outcome, own: Color | undefined): Color | undefined {
  if (outcome === 'running') return own ?? 'cyan';
  if (outcome === 'done') return own ?? 'green';
  if (outcome === 'failed') return 'red';
  return outcome === 'pending' || outcome === 'skipped' ? undefined : 'yellow';
}

/** A row that waits is told by its mark alone, except in a log. */
function messageOf({ snapshot, liveAt, stalledMs, tellsError }: RowContext, outcome: Outcome): string {
  if (snapshot.isCancelled) return 'cancelled';
  if (outcome === 'failed' && tellsError) return errorOf(snapshot).first;
  if (endedWithFailures(snapshot)) return `${grouped(snapshot.failuresInside ?? 0)} failed`;
  if (stalledMs !== undefined) return `no progress for ${shortTime(stalledMs / 1000)}`;
  const word = stateWord(snapshot);
  const reason = sanitize(snapshot.reason ?? '');
  if (outcome === 'skipped') return reason ? `${word}: ${reason}` : word;
  return reason || (outcome === 'warned' || (word === 'pending' && liveAt !== undefined) ? '' : word);
}

function percentageOf({ fraction, snapshot }: RowContext): string {
  // Past the total there is no fraction.
  const percentage = fraction === null ? (snapshot.percentage ?? 100) : fraction * 100;
  const most = fraction === null || fraction === 1 ? Number.POSITIVE_INFINITY : 99;
  return `${Math.min(Math.round(percentage), most)}%`.padStart(4);
}

/** The cells of `5/100 files` once the count is as long as the total. */
function widthWhenComplete(counts: string): number {
  const slash = counts.indexOf('/');
  const space = counts.indexOf(' ');
  return cellWidth(counts) - slash + (space < 0 ? counts.length : space) - slash - 1;
}

export function modernContent(context: RowContext): Content {
  const { snapshot, count, isOver, stalledMs } = context;
  const outcome = outcomeOf(snapshot);
  const message = messageOf(context, outcome);
  const postfix = sanitize(postfixText(snapshot.postfix));
  const withoutBar = (figures?: Partial<Content['figures']>): Content => ({
    isInColumns: false,
    figures: { ...NO_FIGURES, ...figures },
    postfix,
    message,
  });
  if (outcome === 'pending' || outcome === 'skipped' || (outcome === 'failed' && context.isOneLine))
    return withoutBar();
  const time = (isOver ? finalTime : shortTime)(snapshot.elapsedMs / 1000);
  const total = snapshot.total === null ? undefined : snapshot.total * context.multiplier;
  // A row with a unit was meant to count, so that it found nothing is news.
  const hasCounts = total !== undefined || count !== 0 || snapshot.items || (isOver && snapshot.unit !== 'it');
  const counts = hasCounts ? countsText(context, total) : '';
  if (snapshot.state === 'failed') return withoutBar({ counts, elapsed: time });
  const rate = stalledMs === undefined ? rateText(context) : '';
  // A plain line that says a step has begun needs no `0s`.
  if (total === undefined)
    return withoutBar({ counts, rate, elapsed: time === '0s' && context.liveAt === undefined ? '' : time });
  const seconds = stalledMs === undefined ? context.remainingSeconds() : null;
  const left = outcome === 'paused' ? outcome : seconds === null ? '' : `${shortTime(Math.ceil(seconds))} left`;
  const remaining = isOver || context.isComplete ? time : left;
  const isAhead = !isOver && context.liveAt !== undefined;
  return {
    isInColumns: true,
    figures: { rate, elapsed: '', counts, remaining, percentage: percentageOf(context) },
    expected: isAhead ? { counts: widthWhenComplete(counts), rate: context.isBytes ? 10 : 6, remaining: 8 } : undefined,
    postfix,
    message: message === remaining ? '' : message,
    brief: snapshot.state === 'stopped' && !context.isOneLine ? withoutBar({ counts, elapsed: time }) : undefined,
  };
}

function head(context: RowContext, width: number): string {
  const outcome = outcomeOf(context.snapshot);
  const { liveAt, desc } = context;
  const isTurning = outcome === 'running' && liveAt !== undefined;
  const mark = isTurning ? turningAt(liveAt, context) : MARKS[context.ascii ? 'ascii' : 'unicode'][outcome];
  const color = colorOf(outcome, context.style.color);
  const label = desc === '' && width === 0 ? '' : ` ${pad(desc, width)}`;
  return color === undefined ? context.dim(mark + label) : context.paint(mark, color) + label;
}

function body(context: RowContext, { isInColumns, figures, widths, bar, postfix, message, inset }: Cells): string {
  const outcome = outcomeOf(context.snapshot);
  const timeWidth = isInColumns ? widths.remaining : widths.elapsed;
  let time = '';
  if (timeWidth > 0) {
    const text = (isInColumns ? figures.remaining : figures.elapsed).padStart(timeWidth);
    const isClock = !isInColumns || context.isOver || context.isComplete;
    time = GAP + (isClock ? markClock(context, text, context.isOver ? 'final' : 'short', { width: timeWidth }) : text);
  }
  const progress =
    (bar && GAP + bar) + (widths.percentage > 0 ? figures.percentage.padStart(widths.percentage + 1) : '');
  const counts = widths.counts > 0 ? GAP + pad(figures.counts, widths.counts, 'right') : '';
  const details = counts + (widths.rate > 0 ? GAP + figures.rate.padStart(widths.rate) : '') + time;
  // Yellow text cannot be read on a light background, so only the mark has that colour.
  const isDim = colorOf(outcome, undefined) === undefined;
  const said = isDim ? context.dim(message) : context.paint(message, outcome === 'failed' ? 'red' : undefined);
  const notes = (message && GAP + said) + (postfix && GAP + postfix);
  if (inset > 0) return progress + context.dim(counts) + pad(notes, inset, 'right') + context.dim(time);
  return progress + context.dim(notes || figures.remaining ? details : details.trimEnd()) + notes;
}

export const MODERN_LOOK: Look = {
  name: 'modern',
  maxBarWidth: 40,
  hasInset: true,
  content: modernContent,
  head,
  bar: (context, width) =>
    drawBar(context.style.barChars ? { chars: context.style.barChars } : THIN_BAR, context, width, {
      fraction: context.fraction ?? 1,
      color: colorOf(outcomeOf(context.snapshot), context.style.color),
    }),
  body,
};
