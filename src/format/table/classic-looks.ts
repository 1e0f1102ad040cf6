// The presets that are tqdm's row, or close to it. They say what their templates say: padding goes only where those
// have a space.
import { pad } from '../../text/cells.js';
import { sanitize } from '../../text/sanitize.js';
import { markClock } from '../draw/moving.js';
import type { RowContext } from '../draw/row-context.js';
import { stateInWords } from '../draw/state-words.js';
import { fixed } from '../values/numbers.js';
import { postfixText } from '../values/postfix.js';
import { clockTime } from '../values/time.js';
import { ASCII_CHARS, type BarLook, drawBar } from '../widgets/bar.js';
import type { Cells, Content, Look } from './look.js';

const CLASSIC_BAR: BarLook = { color: 'cyan' };
const ASCII_BAR: BarLook = { color: 'cyan', chars: ASCII_CHARS };

/** Rounding must not show 100 before the end. */
function percentageOf({ fraction }: RowContext, decimals: number): string {
  const most = fraction === 1 ? 100 : 100 - 10 ** -decimals;
  const digits = fraction === null ? '?' : fixed(Math.min(fraction * 100, most), decimals);
  return `${digits.padStart(decimals > 0 ? decimals + 4 : 3)}%`;
}

function contentOf(context: RowContext, isInColumns: boolean, decimals = 0): Content {
  const { snapshot, total } = context;
  const count = context.formatCount(context.count);
  const seconds = context.remainingSeconds();
  const counts = isInColumns
    ? `${count}/${total === null ? '?' : context.formatCount(total)}`
    : count + (context.isBytes ? '' : context.unit);
  return {
    isInColumns,
    figures: {
      rate: context.formatBestRate(context.rate),
      elapsed: clockTime(snapshot.elapsedMs / 1000),
      counts,
      remaining: isInColumns ? (seconds === null ? '?' : clockTime(seconds)) : '',
      percentage: isInColumns ? percentageOf(context, decimals) : '',
    },
    postfix: sanitize(postfixText(snapshot.postfix)),
    message: stateInWords(snapshot),
  };
}

function head(context: RowContext, width: number): string {
  const { desc } = context;
  const label = desc === '' || desc.endsWith(': ') ? desc : `${desc}: `;
  return width > 0 ? pad(label, width + 2) : label;
}

const spaces = (count: number): string => (count > 0 ? ' '.repeat(count) : '');

const right = (text: string, width: number): string => (width > 0 ? pad(text, width, 'right') : '');

/** `00:01<00:09` between two pieces of punctuation, with the padding outside of them. */
function times(context: RowContext, { figures, widths }: Cells, before: string, after: string): string {
  const elapsed = widths.elapsed > 0 ? markClock(context, figures.elapsed, 'digits') : '';
  const remaining = widths.remaining > 0 ? `<${figures.remaining}` : '';
  const text = before + elapsed + remaining + after;
  return spaces(widths.elapsed - figures.elapsed.length) + text + spaces(widths.remaining - figures.remaining.length);
}

function ending(context: RowContext, { message }: Cells): string {
  return message && ` ${context.paint(message, context.stateColor(undefined))}`;
}

function classicBody(context: RowContext, cells: Cells): string {
  const { isInColumns, widths, bar, postfix } = cells;
  const hasTimes = widths.elapsed > 0 || widths.remaining > 0;
  const rest = right(cells.figures.rate, cells.widths.rate) + (widths.rate > 0 && postfix ? ', ' : '') + postfix;
  // A colour in the postfix may have ended the dimming.
  const close = rest && `${rest}${postfix.includes('\x1b') ? context.dim(']') : ']'}`;
  const details = hasTimes ? times(context, cells, '[', rest ? ', ' : ']') + close : close && `[${close}`;
  const counts = right(cells.figures.counts, cells.widths.counts);
  // With no bar, the count is what tells the progress, so it is not dimmed.
  const progress = isInColumns
    ? right(cells.figures.percentage, cells.widths.percentage) + (bar && `|${bar}|`)
    : counts;
  const figures = isInColumns && counts ? counts + (details && ` ${details}`) : details;
  return progress + (progress && figures ? ' ' : '') + context.dim(figures) + ending(context, cells);
}

export const CLASSIC_LOOK: Look = {
  name: 'classic',
  maxBarWidth: Number.POSITIVE_INFINITY,
  hasInset: false,
  content: (context) => contentOf(context, context.total !== null || context.style.format !== undefined),
  head,
  bar: (context, width) => drawBar(CLASSIC_BAR, context, width),
  body: classicBody,
};

export const ASCII_LOOK: Look = {
  ...CLASSIC_LOOK,
  name: 'ascii',
  bar: (context, width) => drawBar(ASCII_BAR, context, width),
  body(context, cells) {
    const { bar, postfix } = cells;
    const figures = [
      right(cells.figures.counts, cells.widths.counts),
      times(context, cells, '', ''),
      right(cells.figures.rate, cells.widths.rate),
    ];
    const details = figures.map((text) => text && ` ${text}`).join('') + (postfix && `, ${postfix}`);
    return (
      right(cells.figures.percentage, cells.widths.percentage) +
      (bar && ` [${bar}]`) +
      context.dim(details) +
      ending(context, cells)
    );
  },
};

export const COMPACT_LOOK: Look = {
  ...CLASSIC_LOOK,
  name: 'compact',
  maxBarWidth: 0,
  content: (context) => contentOf(context, true, 2),
  body(context, cells) {
    const { figures, widths, postfix } = cells;
    const named = [
      ['rate', 'rate', figures.rate],
      ['eta', 'remaining', figures.remaining],
      ['total', 'elapsed', markClock(context, figures.elapsed, 'digits')],
    ] as const;
    const shown = named.filter(([, column]) => widths[column] > 0);
    const details = shown.map(([name, column, text], index) => {
      const comma = index < shown.length - 1 || postfix ? ',' : '';
      return ` ${name}=${pad(text + comma, widths[column] + comma.length)}`;
    });
    const counts = widths.counts > 0 ? ` ${right(cells.figures.counts, cells.widths.counts)}...` : '';
    const rest = counts + details.join('') + (postfix && ` ${postfix}`);
    return right(cells.figures.percentage, cells.widths.percentage) + context.dim(rest) + ending(context, cells);
  },
};
